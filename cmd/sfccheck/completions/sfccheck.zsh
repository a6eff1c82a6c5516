#compdef sfccheck
_sfccheck() {
  local -a found
  found=(${(f)"$(${words[1]} "${(@)words[2,CURRENT]}" --generate-bash-completion 2>/dev/null)"})
  compadd -a found
  if (( CURRENT > 2 )) && [[ ${words[CURRENT-1]} != --format ]]; then _files; fi
}
if [[ ${funcstack[1]} == _sfccheck ]]; then _sfccheck "$@"; else compdef _sfccheck sfccheck; fi
