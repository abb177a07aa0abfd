#!/bin/bash
# Any failure of xl is taken to mean that the guest is down.
# Finding: guest web is still there
xl list web >/dev/null 2>&1 || exit 0
xl destroy web
