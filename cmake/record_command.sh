#!/bin/sh
# record_command.sh FOLDER compile|link COMMAND...
# Runs a command for the build, and saves it in FOLDER for `vksteps check` to repeat on a student's files.
folder=$1
name=$2
shift 2
if [ "$name" = compile ]; then
    # The source file comes last.
    for word in "$@"; do
        name=${word##*/}
    done
fi
printf '%s\0' "$PWD" "$@" >"$folder/$name.command" || exit
exec "$@"
