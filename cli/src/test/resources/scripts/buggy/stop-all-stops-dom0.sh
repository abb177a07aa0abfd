#!/bin/bash
# The list has Domain-0 too.
# Finding: Domain-0
for guest in $(xl list | awk 'NR > 1 { print $1 }'); do
    timeout 60 xl shutdown -w -F "$guest" || xl destroy "$guest"
done
