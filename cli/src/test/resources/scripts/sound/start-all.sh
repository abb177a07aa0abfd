#!/bin/bash
# Starts what it can, and reports the rest.
status=0
for name in a b c; do
    xl create -q /dev/null "name='$name'" "type='hvm'" memory=512 || status=1
done
exit $status
