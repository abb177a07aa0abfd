#!/bin/bash
# Only reads.
set -eo pipefail
xl list | awk 'NR > 2 { print $1, $3 }' >/var/log/guests.txt
xl info free_memory
lvs --noheadings -o lv_name,lv_size vg0
