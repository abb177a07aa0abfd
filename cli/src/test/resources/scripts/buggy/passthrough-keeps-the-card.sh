#!/bin/bash
# The card stays in pciback when the guest does not get it.
# Finding: is in pciback
set -e
xl pci-assignable-add af:00.0
xl create -q /etc/xen/mail.cfg "pci = ['af:00.0']" maxmem=1024
