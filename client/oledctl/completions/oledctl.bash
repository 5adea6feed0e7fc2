# shellcheck shell=bash
# oledctl itself knows what may come next.

_oledctl() {
	local -a words
	local line current head
	COMPREPLY=()

	# COMP_WORDS is also split at = and :, so split the line afresh. read drops the backslashes.
	line=${COMP_LINE:0:COMP_POINT}
	# shellcheck disable=SC2162
	read -a words <<<"$line"
	[[ $line == *[^\\][[:space:]] ]] && words+=("")
	current=${words[-1]}
	# Bash replaces only what follows the last = or :.
	head=${current%"${current##*[=:]}"}

	while IFS=$'\t' read -r line _; do
		if [[ $line == :files ]]; then
			compopt -o default 2>/dev/null
		else
			printf -v line %q "${line#"$head"}"
			COMPREPLY+=("$line")
		fi
	done < <("${words[0]/#\~/$HOME}" __complete "${words[@]:1}" 2>/dev/null)
}

complete -F _oledctl oledctl
