# shellcheck shell=bash
# Prints the Debian mirror that this machine uses. Its sources may list other repositories too.
debian_mirror() {
    # shellcheck disable=SC2016 # $(REPO_URI) is apt's own syntax.
    apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Identifier: Packages' | sort -u | head -n 1 | grep . ||
        { echo "error: apt knows no Debian mirror. Run apt-get update, on Debian." >&2 && return 1; }
}
