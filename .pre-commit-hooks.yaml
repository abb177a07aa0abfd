- id: xl-check
  name: xl check
  description: Finds what Xen's xl would refuse, ignore or misread in guest configs. Needs a JDK and Maven.
  language: script
  entry: xl check --format gcc
  files: \.cfg$
  # One run for all files, so that what two guests share is found.
  require_serial: true
