# Completion for xlsim in fish. The words come from `xlsim complete`, so they are always those of the present host.

function __xlsim_complete
    set -l words (commandline -opc)
    set -l typed (commandline -ct)
    set -l current (string unescape -- "$typed")
    set -l program (string replace -r '^~/' "$HOME/" -- $words[1])
    set -l lines ($program complete -- $words[2..-1] "$current" 2>/dev/null)
    if test "$lines[1]" = words
        string join \n -- $lines[2..-1]
    else
        __fish_complete_path "$typed"
    end
end

complete -c xlsim -f -a '(__xlsim_complete)'
complete -c xl -f -a '(__xlsim_complete)'
