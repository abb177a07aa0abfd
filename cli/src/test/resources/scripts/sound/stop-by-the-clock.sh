#!/bin/bash
# Reads the time from the shell.
xl shutdown -F web || exit 1
end=$((SECONDS + 90))
while guests=$(xl list) || exit 1; grep -q '^web ' <<<"$guests"; do
    [ $SECONDS -lt $end ] || exec xl destroy web
    sleep 3
done
