#!/bin/bash
# It resumes the guest after a failure, but not after a signal.
# Finding: SIGTERM
mkdir -p /srv/backup
xl pause web || exit 1
cp /etc/xen/web.cfg /srv/backup/
status=$?
xl unpause web && exit $status
