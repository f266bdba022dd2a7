#!/bin/sh
# Stands for `ordeal` in the manual's examples, and keeps them short. A later option overrides an
# earlier one, so the example's own values are still read and checked.

case " $* " in
" run --resume -o "*) ;; # repeats a command that was shortened
" run "* | " bundle "*) set -- "$@" --budget 200ms ;;
" characterize "*) set -- "$@" --budget 1s ;;
" bench "*) set -- "$@" --time 100ms --budget 100ms --repeats 1 ;;
" gen "*" -o "*) set -- "$@" --limit 20 ;;
" mapping verify "*" --size "* | " mapping verify "*" papers"*) ;;
" mapping verify "*) set -- "$@" --size 4 ;;
esac
exec "$BUILD/ordeal" "$@"
