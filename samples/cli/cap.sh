#!/bin/bash
# Closes a pipe with a G2 cubic cap, as a solid. Then finds that cubic in its family, and proves its contact.
set -euo pipefail
cubica cap --end 0,0,0:0,0,1:30 --height 40 --length 100 --wall 3 -o capped.step -o capped.png

pipe='x^2 + y^2 = 900'
cubic=$(cubica continuation "$pipe" --boundary z --order 2 --through 0,0,40 | sed -n 1p)
echo "$cubic"
cubica contact "$pipe" "$cubic" --boundary z | grep G2
