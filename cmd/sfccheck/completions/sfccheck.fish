# Completion of sfccheck for fish.
function __sfccheck_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    $words "$word" --generate-bash-completion 2>/dev/null
end
complete -c sfccheck -a '(__sfccheck_complete)'
complete -c sfccheck -n '__fish_use_subcommand; or test (commandline -opc)[-1] = --format' -f
