#!/bin/bash
# A guest that hangs is waited for without a limit.
# Finding: does not end
xl shutdown -F web || exit 1
while xl list | grep -q '^web '; do sleep 15; done
