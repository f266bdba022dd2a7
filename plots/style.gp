# The style of all of Ordeal's figures. Lengths are in points, from the top left corner.
set encoding utf8
set decimalsign "."
set datafile separator whitespace

# They differ in lightness as well as in hue, for grey print and for colour blindness.
ink = "#000000"
faint = "#555555"
rule = "#d9d9d9"
paper = "#ffffff"
ordinary = "#d4d4d4"
pale = "#ebebeb"
weak = "#4d9bd6"
forbidden = "#8f1402"
undecided = "#f7e654"
blue = "#0b5394"
orange = "#e08a00"
green = "#00875f"
purple = "#b565a0"
sky = "#56b4e9"

# From 0, the lightest, to 1.
blend(f, light, middle, dark) = \
    int(f < 0.5 ? light + (middle - light) * 2 * f : middle + (dark - middle) * (2 * f - 1))
shade(f) = 65536 * blend(f, 214, 96, 8) + 256 * blend(f, 231, 165, 48) + blend(f, 245, 215, 107)

across(points) = points / width
down(points) = 1 - points / height
line_at(points) = down(points - lift)
column_at(points) = across(points - lift)

bold = face . " Bold,7"
heading = face . " Bold,8"

unset key
set border 3 front linewidth 0.5 linecolor rgb ink
tic_style = 'out nomirror scale 0.5 * tic, 0.25 * tic font face . ",8" textcolor rgb ink'
set style line 1 linecolor rgb rule linewidth 0.4 dashtype solid
set style arrow 1 head filled size screen across(3.5), 28 fixed linecolor rgb ink linewidth 0.6
set errorbars 0.5 * tic
set pointintervalbox 0.01 # or a disc is blanked in each error bar; 0 means the default
set clip two
