# shellcheck shell=bash
# Bash completion for ordeal. The program says what may follow; see cli/complete.h.

# Sets `words` to the arguments up to the cursor. Bash has cut them at '=', ':' and '@'.
_ordeal_words() {
    local line=${COMP_LINE-} word i
    line=${line:0:${COMP_POINT-0}}
    line=${line#*"${COMP_WORDS[0]}"}
    for ((i = 1; i <= COMP_CWORD; i++)); do
        word=${COMP_WORDS[i]-}
        [[ $i -lt $COMP_CWORD || ! $line =~ ^[[:blank:]]*(.*[^[:blank:]].*|)$ || ! $line ]] ||
            word=${BASH_REMATCH[1]}
        if [[ $i -gt 1 && $line == [^[:blank:]]* ]]; then
            words[-1]+=$word
        else
            words+=("$word")
        fi
        line=${line#*"$word"}
    done
}

# _ordeal_paths TYPED KIND ENDING
_ordeal_paths() {
    local typed=$1 before='' path
    [[ $typed != @* ]] || before=@
    [[ $3 != .cat && $3 != .map || $typed != *,* ]] || before=${typed%,*},
    typed=${typed#"$before"}
    # Bash quotes them, and ends a folder with '/' unless something stands before its name.
    while IFS= read -r path; do
        COMPREPLY+=("$before$path${before:+/}")
    done < <(compgen -d -- "$typed")
    while IFS= read -r path; do
        [[ $2 != files || -d ${path/#\~\//$HOME/} || ${path,,} != *"$3" ]] ||
            COMPREPLY+=("$before$path")
    done < <(compgen -f -- "$typed")
    [[ ${#COMPREPLY[@]} == 0 ]] || compopt -o filenames 2>/dev/null
}

_ordeal() {
    local words=() typed=${2-${COMP_WORDS[COMP_CWORD]-}} kind ending offer
    _ordeal_words
    # Only `typed` is replaced, so what comes before it is left out of each offer.
    local before=${words[-1]%"$typed"}
    COMPREPLY=()
    {
        IFS=' ' read -r kind ending || return 0
        [[ $kind == none ]] || _ordeal_paths "$typed" "$kind" "$ending"
        while IFS= read -r offer; do
            COMPREPLY+=("${offer#"$before"}")
        done
    } < <("${COMP_WORDS[0]/#\~\//$HOME/}" --complete "${words[@]}" 2>/dev/null)
    [[ ${#COMPREPLY[@]} != 1 || ${COMPREPLY[0]} != *[/:] ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -F _ordeal ordeal
