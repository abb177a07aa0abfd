#!/bin/bash
# Gives a guest five minutes.
xl shutdown -F web
for _ in $(seq 300); do
    guests=$(xl list) || exit 1
    grep -q '^web ' <<<"$guests" || exit 0
    sleep 1
done
xl destroy web
