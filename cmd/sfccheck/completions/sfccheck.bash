# Completion of sfccheck for bash.
_sfccheck() {
  local word=${COMP_WORDS[COMP_CWORD]} line
  COMPREPLY=()
  while IFS= read -r line; do
    COMPREPLY+=("$line")
  done < <(
    "${COMP_WORDS[0]}" "${COMP_WORDS[@]:1:COMP_CWORD-1}" "$word" --generate-bash-completion 2>/dev/null
    if [[ $COMP_CWORD -gt 1 && ${COMP_WORDS[COMP_CWORD - 1]} != --format ]]; then compgen -f -- "$word"; fi
  )
}
complete -o filenames -F _sfccheck sfccheck
