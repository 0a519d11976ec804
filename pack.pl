name(abduce).
version('1.2.0').
pack_version(2).
title('Cost-based abduction, parsing and generation on one chart').
keywords([abduction, chart, dcg, diagnosis, generation, parsing]).
requires(prolog >= '9.0.4').
author('the abduce authors', '').
