# shellcheck shell=bash
# Bash completion for icx-gpu. The program itself says what may follow the words so far.
_icx_gpu() {
    local choices
    choices=$("$1" --complete "${COMP_WORDS[@]:1:COMP_CWORD}")
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "${COMP_WORDS[COMP_CWORD]}")
}
complete -o default -F _icx_gpu icx-gpu icx-gpu-mpi
