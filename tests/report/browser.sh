# shellcheck shell=sh
# Headless Chromium on local files alone, for tests/cli/report.sh and bench/report.sh.

# browse FILE [OPTION...]: prints the document once it has loaded. The console goes to `console`.
browse() {
    page=$1
    shift
    HOME=$PWD chromium --headless --no-sandbox --disable-gpu --disable-dev-shm-usage --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync \
        --disable-extensions --no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' \
        --user-data-dir="$PWD/browser" --allow-file-access-from-files --enable-logging=stderr \
        --window-size=1400,1000 "$@" --dump-dom "file://$PWD/$page" 2>console
}
