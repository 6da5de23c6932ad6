/**
 * Shell functions for tests of waiting. `noted COMMAND` runs it and leaves its process number in the file `pid`.
 * `idle [PID]` returns once none of its threads can run. It looks three times, as one thread may be waking another.
 */
export const IDLE = `
  rm -f pid
  noted() { sh -c 'echo $$ > pid; exec "$@"' sh "$@"; }
  idle() {
    until [ -n "$1" ] || [ -s pid ]; do sleep 0.01; done
    local quiet=0
    until [ $quiet = 3 ]; do
      if grep -qs ') [RD] ' /proc/\${1:-$(cat pid)}/task/*/stat; then quiet=0; else quiet=$((quiet + 1)); fi
      sleep 0.01
    done
  }
`;
