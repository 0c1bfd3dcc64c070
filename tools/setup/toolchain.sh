# shellcheck shell=bash
# Chooses between the pinned toolchain and the system's packages, and installs the first. Sourced by the launcher.

can_pin() {
    [[ $(uname -sm) == "Linux x86_64" ]]
}

# install_toolchain REPO FOLDER INSTALLER: returns 2 where the user declines.
install_toolchain() (
    local log=$2.log
    mkdir -p -- "${2%/*}" && exec 8>>"$2.lock" || return 1
    take_turn 8 "another installation in $2"
    [[ ! -f $2/toolchain.cmake ]] || return 0
    say "about to install the pinned toolchain with $3, in $2. It downloads 450 MB and takes 2.2 GB."
    agrees "Install it?" || return 2
    # What an interrupted run has left goes first. CMake's file comes last, and so shows that all else is there.
    rm -rf -- "$2"
    # With no terminal, its output is shown only if it fails. Its own --quiet would hide the reason too.
    if has_terminal; then exec 7>&2; else exec 7>"$log"; fi
    if ! CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$3" env create --file "$1/environment.yml" --prefix "$2" \
        </dev/null >&7 2>&7 7>&- 8>&-; then
        has_terminal || printf '%s\n' "$(<"$log")" >&2
        rm -rf -- "$2"
        return 1
    fi
    # Its loader looks in etc/, so a program finds the driver and the layer, beside the system's, however it is started.
    mkdir -p -- "$2/etc" && ln -s ../share/vulkan "$2/etc/vulkan" &&
        cp -- "$1/tools/setup/toolchain.cmake" "$2/draft" && mv -- "$2/draft" "$2/toolchain.cmake"
)

# choose_toolchain REPO BUILD_FOLDER
# Sets `toolchain` to the pinned one's folder, or to nothing. Sets `wish` to "system" where that is the user's choice,
# which the build folder keeps, and to "later" where installing has failed.
choose_toolchain() {
    local sum installer reason
    wish=$VKSTEPS_TOOLCHAIN toolchain=
    if [[ -n $wish ]]; then
        [[ $wish == pinned || $wish == system ]] || fail "VKSTEPS_TOOLCHAIN is '$wish'. Set it to pinned or system." 2
    elif ! can_pin; then
        wish=system
    elif [[ -f $2/.vksteps-may-pin ]]; then
        wish=
    elif [[ -f $2/CMakeCache.txt ]]; then
        [[ -n $(cached "$2" STEPS_TOOLCHAIN) ]] || wish=system
    elif [[ -n $CXX ]]; then
        wish=system
    fi
    [[ $wish != system ]] || return 0

    sum=$(cat -- "$1/environment.yml" "$1/tools/setup/toolchain.cmake" | cksum)
    toolchain=${XDG_CACHE_HOME:-$HOME/.cache}/vksteps/toolchain-${sum%% *}
    [[ $toolchain == /* ]] || toolchain=$PWD/$toolchain
    [[ ! -f $toolchain/toolchain.cmake ]] || return 0
    installer=$(type -P micromamba || type -P mamba || type -P conda || true)
    if ! can_pin; then
        reason="it is for Linux on x86-64"
    elif [[ -n $VKSTEPS_NO_INSTALL || -z $installer ]]; then
        reason="that needs micromamba, mamba or conda on PATH, and VKSTEPS_NO_INSTALL unset"
    else
        install_toolchain "$1" "$toolchain" "$installer" && return
        if [[ $? == 2 && $wish != pinned ]]; then
            wish=system
            say "going on with the system's packages. To change your mind, set VKSTEPS_TOOLCHAIN=pinned."
        elif [[ $wish != pinned ]]; then
            say "the pinned toolchain could not be made, so this goes on with the system's packages."
            say "the next run tries again, unless you set VKSTEPS_TOOLCHAIN=system."
            wish=later
        fi
        reason="the reason is above"
    fi
    [[ $wish != pinned ]] || fail "cannot install the pinned toolchain: $reason."
    toolchain=
}
