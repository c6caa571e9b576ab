# The inputs printed in Table 2 of Lariscy, Hummer and Rogers, for the mart never_smoker_lung_deaths.
title: United States never smokers, 2010
