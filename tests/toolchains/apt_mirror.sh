# shellcheck shell=bash
# Prints the Debian mirror that this machine uses. Its sources may list other repositories too.
debian_mirror() {
    # shellcheck disable=SC2016 # $(REPO_URI) is apt's own syntax.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' | sort -u | head -n 1 | grep . ||
        { echo "error: apt knows no Debian mirror. Run apt-get update, on Debian." >&2 && return 1; }
}

# use_releases SOURCE...: lets `other_apt` fetch from these, each as in "deb-src trixie". Its lists are kept in the
# working directory, so that this machine's own apt never learns of them.
use_releases() {
    local line from
    from="[signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(debian_mirror)"
    for line in "$@"; do
        echo "${line% *} $from ${line#* } main"
    done >sources.list
    mkdir -p lists/partial
    other_apt update
}

other_apt() {
    apt-get -qq -o "Dir::Etc::sourcelist=$PWD/sources.list" -o Dir::Etc::sourceparts=- -o Acquire::Retries=3 \
        -o "Dir::State::lists=$PWD/lists" -o "Dir::Cache=$PWD" -o "APT::Sandbox::User=$(id -un)" "$@"
}
