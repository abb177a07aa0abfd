#!/bin/bash
# Keeps only a whole image.
status=0
for guest in web db; do
    xl save $guest /var/lib/xen/save/$guest || {
        rm -f /var/lib/xen/save/$guest
        status=1
    }
done
exit $status
