#!/usr/bin/env bash
# fresh_root.sh bookworm|trixie|pinned [MICROMAMBA]: runs the README's two commands in a newly made root, from a clone
# of HEAD whose path has a space in it, and times them. It needs root and mmdebstrap.
#   bookworm, trixie   Debian 12 or 13 with apt alone, as root
#   pinned             Debian 13 with only git and micromamba, as an ordinary user with no sudo
set -euo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
kind=${1:?name bookworm, trixie or pinned}
micromamba=${2:-}
[[ -x $micromamba ]] || micromamba=$(type -P micromamba || true)
if [[ $(id -u) != 0 || ! -e $here/../../.git || $kind$micromamba == pinned ]] || ! command -v mmdebstrap >/dev/null; then
    echo "skipped: this needs root, mmdebstrap and a clone of the course, and for the pinned toolchain micromamba."
    exit 77
fi
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/apt_mirror.sh"
mirror=$(debian_mirror)
root=$(mktemp -d "${TMPDIR:-/var/tmp}/vksteps-$kind.XXXXXX")
trap 'rm -rf --one-file-system -- "$root"' EXIT
chmod 755 "$root"

home=/home/learner
course="$home/my courses/vulkan steps"
user=0
if [[ $kind == pinned ]]; then
    user=1000
    mmdebstrap --quiet --variant=apt --include=git trixie "$root" "$mirror"
    install -m 755 "$micromamba" "$root/usr/bin"
    # This machine's own, since it may reach conda-forge through a proxy.
    install -D -m 644 /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/ca-certificates.crt"
else
    mmdebstrap --quiet --variant=apt "$kind" "$root" "$mirror"
fi
git clone --quiet --no-hardlinks "$here/../.." "$root$course"
chown -R "$user:$user" "$root$home"

# /proc is mounted in a namespace of its own, so it is gone again before the root is removed.
inside() {
    local start=$SECONDS
    unshare --mount-proc --root="$root" --wd="$course" --setuid "$user" --setgid "$user" \
        env -i "HOME=$home" PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@" </dev/null
    echo "$kind: '$*' took $((SECONDS - start)) s"
}
inside ./vksteps run triangle
test -s "$root$course/build/pictures/14_graphics_pipeline.png"
inside ./vksteps test | tee "$root/log"

# A chroot has no terminal and no namespaces. Beyond that, only what each toolchain is known to lack may be skipped.
case $kind in
bookworm) lacks='.*\.newer|(36_ray_tracing|41_gpu_driven|42_mesh_shaders)\.profiles\..*|shader_checks|43_vulkan_1_4|44_descriptor_heaps' ;;
trixie) lacks='43_vulkan_1_4|44_descriptor_heaps' ;;
pinned) lacks='interactive\..*|simulate\.(input|jobs)|examples\.run|32_shader_tooling|(24_models|37_renderer)\.lavapipe' ;;
esac
if grep '(Skipped)' "$root/log" | grep -Ev " - (learner|launcher\.terminal|sandbox\.namespaces|$lacks) "; then
    echo "error: the tests above were skipped, and should have run."
    exit 1
fi
# The table of topics has columns for Debian 12's own drivers.
[[ $kind != bookworm ]] || inside ./vksteps topics
