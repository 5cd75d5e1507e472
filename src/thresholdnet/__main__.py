"""python -m thresholdnet."""

from thresholdnet.cli import main

main()
