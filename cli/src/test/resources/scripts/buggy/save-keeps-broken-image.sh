#!/bin/bash
# After a failed save it shuts the guest down, and leaves the partial image for the next start.
# Finding: broken
xl save web /var/lib/xen/save/web || timeout 60 xl shutdown -w web || xl destroy web
