#!/bin/bash
# Leaves the limit to timeout.
status=0
for guest in web db; do
    timeout 120 xl shutdown -w -F $guest || xl destroy $guest || status=1
done
exit $status
