# shellcheck shell=bash
# Completion for vksteps. Add this line to ~/.bashrc: source <(/path/to/vksteps completion)
# `vksteps completion` prints the lists vksteps_verbs, vksteps_units, vksteps_examples and vksteps_profiles before this.
# shellcheck disable=SC2154
_vksteps() {
    local word=${COMP_WORDS[COMP_CWORD]} verb=${COMP_WORDS[1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$vksteps_verbs
    elif [[ $word == -* ]]; then
        local flags=vksteps_flags_${verb//[^a-z]/}
        choices=${!flags}
    else
        case $verb:$COMP_CWORD:${COMP_WORDS[COMP_CWORD - 1]} in
        *:--simulate | simulate:2:*) choices=$vksteps_profiles ;;
        *:--from) choices="$vksteps_examples $vksteps_units" ;;
        test:* | run:2:* | start:2:* | grade:2:* | verify:* | bundle:2:*) choices=$vksteps_units ;;
        esac
    fi
    # With no match, the shell offers files.
    read -ra COMPREPLY <<<"$(compgen -W "$choices" -- "$word" | tr '\n' ' ')"
}
complete -o default -F _vksteps vksteps ./vksteps
