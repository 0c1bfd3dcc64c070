#!/usr/bin/env bash
# fresh_root.sh bookworm|trixie [ARGS...]: runs the README's two commands on a newly made Debian, from a clone of
# HEAD whose path has a space in it, and times them. ARGS go to `vksteps test`. It needs root and mmdebstrap.
set -euo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/apt_mirror.sh"
suite=${1:?name the release: bookworm or trixie}
mirror=$(debian_mirror)
root=$(mktemp -d "${TMPDIR:-/var/tmp}/vksteps-$suite.XXXXXX")
trap 'rm -rf --one-file-system -- "$root"' EXIT
chmod 755 "$root"

mmdebstrap --quiet --variant=apt "$suite" "$root" "$mirror"
git clone --quiet --no-hardlinks "$here/../.." "$root/root/my courses/vulkan steps"

# /proc is mounted in a namespace of its own, so it is gone again before the root is removed.
inside() {
    local start=$SECONDS
    unshare --mount-proc --root="$root" --wd="/root/my courses/vulkan steps" \
        env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@" </dev/null
    echo "$suite: '$*' took $((SECONDS - start)) s"
}
inside ./vksteps run triangle
inside ./vksteps test "${@:2}"
