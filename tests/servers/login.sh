#!/bin/sh
# What the tests' sshd runs for each session: the command that was asked for, after some noise.
# A test changes the board with these files in $FOLDER/sshd:
#   profile   is sourced first, with $session set to the session's number, from 1
#   mishaps   has lines "INDEX COMMANDS". When the result of the bundle's test INDEX (from 0) is
#             about to be sent, the first line is used up: its commands run in place of that
set -u
cd "$FOLDER" || exit
echo >>sshd/sessions
# shellcheck disable=SC2034 # for the profile
session=$(wc -l <sshd/sessions)
server=$PPID

drop() {
    kill -KILL "$server"
}

stall() {
    echo "$server" >sshd/stalled
    kill -STOP "$server"
}

go_down() {
    kill -KILL "$(cat sshd/pid)"
    rm sshd/pid
    drop
}

# The index opens a result's line, with its low byte first.
pass_lines() {
    while IFS= read -r line; do
        read -r index mishap <sshd/mishaps || index=none
        case $line in
        "@ordeal:O0${index}00"*)
            sed -i 1d sshd/mishaps
            eval "$mishap"
            ;;
        *) printf '%s\n' "$line" ;;
        esac
    done
}

printf 'Welcome to the board\nwith no end of line'
# shellcheck source=/dev/null
[ ! -f sshd/profile ] || . sshd/profile
[ -s sshd/mishaps ] || exec sh -c "$SSH_ORIGINAL_COMMAND"
sh -c "$SSH_ORIGINAL_COMMAND" | pass_lines
