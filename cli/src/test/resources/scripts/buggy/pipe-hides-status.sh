#!/bin/bash
# The status is tee's.
# Finding: guest mail is missing
set -e
xl create /etc/xen/mail.cfg 2>&1 | tee /var/log/mail-start.log
