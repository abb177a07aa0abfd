#!/bin/bash
# A command does not exist.
# Finding: lvcraete
lvcraete -s -L 1G -n web-snap /dev/vg0/web
xl list web
