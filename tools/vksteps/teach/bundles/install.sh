#!/usr/bin/env bash
# install.sh UNIT: as root in a new Debian 12, installs the course that lies beside this script in /opt/vksteps,
# and builds all but a student's files. It fails unless the solution then gets full marks.
set -euo pipefail
unit=$1
umask 022
mkdir -p /opt
cp -r -- "$(dirname -- "$0")/course" /opt/vksteps
cd /opt/vksteps
# An upload may have lost the files' modes.
chmod -R u=rwX,go=rX .
find . -name '*.sh' -exec chmod +x {} +
export VKSTEPS_TOOLCHAIN=system
if [[ -f micromamba ]]; then
    [[ -f /etc/ssl/certs/ca-certificates.crt ]] || { apt-get update && apt-get install -y ca-certificates; }
    install -m 755 micromamba /usr/local/bin
    export VKSTEPS_TOOLCHAIN=pinned XDG_CACHE_HOME=/opt/cache MAMBA_ROOT_PREFIX=/root/mamba PATH=/usr/local/bin:$PATH
fi
bash ./vksteps verify --help >/dev/null
bash tools/setup/build.sh build vksteps_teach "${unit}_test"

# With no namespaces, only permissions keep a student's code from these, and from leaving notes for itself.
find build \( -name '*.o' -o -name '*.words' -o -name "libsteps_shaders_$unit.a" \) -delete
rm "build/bin/assignments/$unit"
chmod -R go= "assignments/$unit"/* "build/tests/${unit}_test"
find "assignments/$unit" -name '*.hpp' -not -path '*/tests/*' -not -path '*/solution/*' -exec chmod go=r {} +
chmod go=x "assignments/$unit/program"
chmod go=x /tmp /var/tmp /run/lock

VKSTEPS_PREBUILT=1 XDG_CACHE_HOME=/root/proof build/bin/vksteps grade "$unit" "assignments/$unit/solution" --sandbox user
rm -rf /root/proof /root/mamba /var/lib/apt/lists/* /var/cache/apt/archives/*.deb
