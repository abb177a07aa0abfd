#!/bin/bash
# The config is removed although its copy may have failed.
# Finding: /etc/xen/web.cfg is missing
xl migrate web peer || exit 1
scp /etc/xen/web.cfg peer:/etc/xen/
rm /etc/xen/auto/web.cfg /etc/xen/web.cfg
