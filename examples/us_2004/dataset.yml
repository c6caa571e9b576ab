# Deaths: NCHS. Population: SEER.
title: United States, 2004
