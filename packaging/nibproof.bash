# Bash completion for nibproof. Commands, flags and their choices are read from --help.

_nibproof() {
  local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
  local choices='' help
  if ((COMP_CWORD == 1)); then
    choices="--help --version $("$1" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')"
  elif ((COMP_CWORD == 2)) && [[ $command == disk ]]; then
    choices='new show convert ls get put'
  elif help=$("$1" "$command" --help 2>/dev/null); then
    # Bash cuts --flag=value into three words.
    if [[ $word == = ]]; then
      word=''
    elif [[ $previous == = ]]; then
      previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ $word == -* ]]; then
      choices="--help $(sed -n 's/^  \(-[^ ]*\).*/\1/p' <<<"$help")"
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
      choices=$(sed -n "s/^  $previous \([a-z0-9][^ ]*[|,][^ ]*\).*/\1/p" <<<"$help" | tr '|,' '  ')
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _nibproof nibproof
