#!/usr/bin/env bash
# Gradescope runs this once, to build its image. Its Ubuntu has too old a Vulkan, so the grader gets a Debian 12 of
# its own. DEBIAN_MIRROR names a mirror other than debootstrap's.
set -euo pipefail
bundle=/autograder/source
root=/opt/debian

export DEBIAN_FRONTEND=noninteractive
apt-get update
apt-get install -y --no-install-recommends ca-certificates debootstrap debian-archive-keyring
keys=$bundle/debian-archive-keyring.gpg
[[ -f $keys ]] || keys=/usr/share/keyrings/debian-archive-keyring.gpg
debootstrap --variant=minbase --keyring="$keys" bookworm "$root" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}
# In a container, debootstrap may leave a link here that leads to itself.
[[ ! -L $root/proc ]] || rm "$root/proc"

# The new root trusts whom this one does, as a proxy may need.
install -D -m 644 /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/ca-certificates.crt"
cp -r "$bundle" "$root/root/bundle"
# A container may not mount /proc in that root, so the grader is handed ours as an open folder.
chroot "$root" env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin STEPS_PROC_FD=8 \
    bash /root/bundle/install.sh @UNIT@ 8</proc
rm -rf "$root/root/bundle"
