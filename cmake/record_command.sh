#!/bin/sh
# record_command.sh FOLDER compile|link CACHE COMMAND...
# Runs a command for the build, and saves it in FOLDER for tools/lib/variant to repeat on other files.
# CACHE is the compiler cache to run it through, or else env.
folder=$1
name=$2
cache=$3
shift 3
if [ "$name" = compile ]; then
    # The source file comes last.
    for word in "$@"; do
        name=${word##*/}
    done
fi
printf '%s\n' "$PWD" "$@" >"$folder/$name.command" || exit
exec "$cache" "$@"
