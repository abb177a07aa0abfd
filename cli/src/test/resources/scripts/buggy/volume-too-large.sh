#!/bin/bash
# The volume is never made, which nothing notices.
# Finding: lvcreate -L 500G
lvcreate -L 500G -n data vg0
xl list web
