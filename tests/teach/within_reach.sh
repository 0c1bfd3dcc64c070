#!/usr/bin/env bash
# within_reach.sh SOURCE BUILD [--as-nobody] COMMAND...
# For root, runs the command where a user with no rights can reach the source, the build and its toolchain, even
# below a private folder such as /root. Anyone else runs it as it is.
set -euo pipefail
folders=("$1" "$2" "$(sed -n 's/^STEPS_TOOLCHAIN:PATH=//p' "$2/CMakeCache.txt")")
shift 2
# Bubblewrap may be only in the toolchain.
PATH=$PATH${folders[2]:+:${folders[2]}/bin}
drop=()
if [[ $1 == --as-nobody ]]; then
    drop=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    shift
fi
[[ $(id -u) == 0 ]] || exec "$@"

covers=()
binds=()
for folder in "${folders[@]}"; do
    [[ -n $folder ]] || continue
    above=
    passage=()
    while IFS= read -r -d / part; do
        above+=/$part
        if [[ ${#passage[@]} == 0 && $(stat -c %A "$above") != *[xt] ]]; then
            [[ " ${covers[*]} " == *" $above "* ]] || covers+=(--tmpfs "$above")
            passage+=(--dir "$above")
        elif [[ ${#passage[@]} != 0 ]]; then
            passage+=(--dir "$above")
        fi
    done <<<"${folder#/}/"
    [[ ${#passage[@]} == 0 ]] || binds+=("${passage[@]}" --bind "$folder" "$folder")
done
[[ ${#covers[@]} != 0 ]] || exec "${drop[@]}" "$@"
if ! reason=$(bwrap --dev-bind / / true 2>&1); then
    echo "skipped: bubblewrap cannot make a namespace here, as in a chroot or a container: $reason"
    exit 77
fi
exec bwrap --dev-bind / / "${covers[@]}" "${binds[@]}" -- "${drop[@]}" "$@"
