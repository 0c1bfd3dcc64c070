#!/usr/bin/env bash
# package.sh bookworm|trixie: makes the .deb of HEAD, installs it on a newly made Debian that has no checkout, and uses
# it there as an ordinary user. It needs root, mmdebstrap and bubblewrap.
set -euo pipefail

here=$(cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=tests/toolchains/apt_mirror.sh
source "$here/apt_mirror.sh"
suite=${1:?name the release: bookworm or trixie}
mirror=$(debian_mirror)
work=$(mktemp -d "${TMPDIR:-/var/tmp}/vksteps-package.XXXXXX")
trap 'rm -rf --one-file-system -- "$work"' EXIT
root=$work/root

git clone --quiet --no-hardlinks "$here/../.." "$work/source"
cmake -S "$work/source" -B "$work/build" -G Ninja -DSTEPS_BUILD_TESTS=OFF >/dev/null
mmdebstrap --quiet --variant=apt --include=passwd "$suite" "$root" "$mirror"
cpack --config "$work/build/CPackConfig.cmake" -B "$root/srv"
rm -rf -- "$work/source" "$work/build"

# Not chroot, inside which the grader's sandbox could make no namespace.
as_root() {
    bwrap --bind "$root" / --dev /dev --perms 1777 --tmpfs /dev/shm --bind /proc /proc --cap-add ALL \
        --ro-bind-try /etc/resolv.conf /etc/resolv.conf --chdir /home \
        env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive "$@" </dev/null
}
as_learner() {
    local start=$SECONDS
    as_root setpriv --reuid=learner --regid=learner --clear-groups env -C /home/learner HOME=/home/learner "$@"
    echo "$suite: '$*' took $((SECONDS - start)) s" >&2
}
as_root sh -c 'apt-get -qq update && apt-get -qq --no-install-recommends install /srv/*.deb' >/dev/null
as_root useradd --create-home --user-group learner
touch "$work/installed"

as_learner vksteps list | grep 37_renderer
as_learner vksteps run 14 --headless --screenshot triangle.png
as_learner sh -c 'vksteps simulate mobile --frames 3 -- .cache/vksteps/build-*/bin/14_graphics_pipeline'
as_learner vksteps start pick_gpu --dir class/starter
as_learner vksteps start pick_gpu --dir class/solution --solution
as_learner vksteps check class/solution | grep 100/100
as_learner vksteps grade pick_gpu class --format csv | tee "$work/marks"
grep -q '^"solution","",no,100,' "$work/marks"
grep -q '^"starter","",no,0,' "$work/marks"

course=/usr/share/vulkan-steps
compiler=(-DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19)
as_learner "$course/tests/toolchains/outside_project.sh" "$course" found find "${compiler[@]}"
git clone --quiet --bare --no-hardlinks "$here/../.." "$root/home/learner/course.git"
as_root chown -R learner: learner/course.git
as_learner "$course/tests/toolchains/outside_project.sh" "$course" fetched fetch "${compiler[@]}" \
    -DCMAKE_BUILD_TYPE=Release -DCOURSE_URL=file:///home/learner/course.git
for project in found fetched; do
    cmp "$root/home/learner/triangle.png" "$root/home/learner/$project/frame.png"
done

if find "$root" -path "$root/home" -prune -o ! -type d -newer "$work/installed" -print | grep .; then
    echo "error: the files above were left outside the user's home."
    exit 1
fi
du -sh "$root"/srv/*.deb "$root/home/learner/.cache/vksteps"
echo "$suite: the package works."
