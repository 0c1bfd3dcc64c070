# shellcheck shell=bash
# Finds out which lines of packages.txt this machine lacks, and installs them. Sourced by the launcher.

# has_sign SIGN: looks under the prefixes that CMake searches too.
has_sign() {
    local sign signs prefix prefixes
    IFS='|' read -ra signs <<<"$1"
    IFS=: read -ra prefixes <<<"$PATH:$CMAKE_PREFIX_PATH:$VULKAN_SDK"
    for sign in "${signs[@]}"; do
        if [[ $sign != */* ]]; then
            command -v "$sign" >/dev/null && return
            continue
        fi
        for prefix in "${prefixes[@]}"; do
            [[ -n $prefix ]] && compgen -G "${prefix%/bin}/$sign" >/dev/null && return
        done
    done
    return 1
}

# survey LIST: sorts the list's lines into the arrays `found`, `lacking` and `extras`, and fills `apt_names`.
survey() {
    local line lines=() tier need apt sign pinned name installed=
    apt_names=()
    while read -r line; do
        [[ -z $line || $line == \#* ]] && continue
        lines+=("$line")
        read -r _ _ apt _ <<<"$line"
        IFS='|' read -ra name <<<"$apt"
        apt_names+=("${name[@]}")
    done <"$1"
    if command -v dpkg-query >/dev/null; then
        # It fails for a name that it has never seen, and still answers for the others.
        installed=$(dpkg-query -W -f ' ${Package}=${db:Status-Status} ' "${apt_names[@]}" 2>/dev/null) || true
    fi
    found=() lacking=() extras=()
    for line in "${lines[@]}"; do
        read -r tier need apt sign _ _ _ pinned <<<"$line"
        if [[ $installed == *" ${apt%%|*}=installed "* || $installed == *" ${apt##*|}=installed "* ]] ||
            has_sign "$sign"; then
            found+=("$apt")
        elif [[ " $tiers " == *" $tier "* ]] && [[ -z $toolchain || $pinned == no || $tiers == *full* ]]; then
            if [[ $need == extra ]]; then extras+=("$line"); else lacking+=("$line"); fi
        fi
    done
}

found_packages() {
    echo "${found[*]}"
}

# lacking_names COLUMN: what one package manager calls the lacking packages, each once.
lacking_names() {
    local line columns name list=
    for line in "${lacking[@]}"; do
        read -ra columns <<<"$line"
        name=${columns[$1]%%|*}
        [[ $name == - || "$list " == *" $name "* ]] || list+=" $name"
    done
    echo "${list# }"
}

# Sets `as_root` to the words that run a command as root, or fails.
find_rights() {
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    [[ $(id -u) == 0 ]] && return
    command -v sudo >/dev/null || return 1
    # Without a terminal, nobody could type a password.
    has_terminal || sudo -n true 2>/dev/null || return 1
    as_root=(sudo "${as_root[@]}")
}

install_with_apt() {
    local line apt name names=() offered
    command -v apt-get >/dev/null && find_rights || return 0
    say "about to install with apt: $(lacking_names 2)"
    agrees "Install them?" || return 0
    # One unreachable repository fails the update, though the others may have all that we need.
    "${as_root[@]}" apt-get -q update </dev/null 9>&- || true
    # Only what apt has. Other releases than Debian's lack some names, and one such name would stop all.
    offered=$'\n'$(apt-cache show "${apt_names[@]}" 2>/dev/null)$'\n' || true
    for line in "${lacking[@]}"; do
        read -r _ _ apt _ <<<"$line"
        for name in ${apt//|/ }; do
            if [[ $offered == *$'\n'"Package: $name"$'\n'* ]]; then
                [[ " ${names[*]} " == *" $name "* ]] || names+=("$name")
                break
            fi
        done
    done
    [[ ${#names[@]} -gt 0 ]] || return 0
    # --no-remove: apt stops rather than replace something that is installed.
    "${as_root[@]}" apt-get -q -y -o DPkg::Lock::Timeout=120 --no-install-recommends --no-remove \
        install "${names[@]}" </dev/null 9>&- || say "apt could not install them: its reason is above."
}

is_known_debian() {
    [[ $(cat /etc/os-release 2>/dev/null) == *'NAME="Debian GNU/Linux"'*VERSION_ID=\"1[23]\"* ]]
}

# advise COLUMN COMMAND
advise() {
    local names
    names=$(lacking_names "$1")
    [[ -z $names ]] || printf '    %s %s\n' "$2" "$names" >&2
}

# provide_packages LIST TIERS [TOOLCHAIN WISH], as choose_toolchain sets those two.
# With the pinned toolchain it provides only what that lacks, and nothing is a must.
provide_packages() {
    local tiers=$2 toolchain=$3 must
    survey "$1"
    [[ ${#lacking[@]} -gt 0 && -z $VKSTEPS_NO_INSTALL ]] || return 0
    if [[ -z $toolchain${4-system} && ${lacking[*]} == *" must "* ]] && ! is_known_debian; then
        say "to use this system's own packages, set VKSTEPS_TOOLCHAIN=system."
        fail "install micromamba, and run this again. It needs no root, and brings all else: see docs/toolchain.md."
    fi
    lacking+=("${extras[@]}")
    install_with_apt
    survey "$1"
    [[ ${#lacking[@]} -gt 0 ]] || return 0

    say "some packages are missing, and were not installed. Use the line for your system:"
    advise 2 "sudo apt-get install --no-install-recommends"
    advise 4 "sudo dnf install"
    advise 5 "sudo pacman -S --needed"
    advise 6 "brew install"
    must=$(printf '%s\n' "${lacking[@]}" | sed -n 's/^[a-z]* *must *\([^ |]*\).*/\1/p')
    if [[ -n $must && -z $toolchain ]]; then
        [[ -n ${4-system} ]] || say "or else install micromamba, which needs no root: see docs/toolchain.md."
        fail "cannot go on without ${must%%$'\n'*}. Install it as above, or set VKSTEPS_NO_INSTALL=1 if you have it."
    fi
    say "going on without them. Set VKSTEPS_NO_INSTALL=1 to skip this step."
}
