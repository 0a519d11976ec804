# Nothing is installed: a pack is used where it lies, with its library in lib/ARCH.

include $(srcdir)/c/sources.am

AM_CPPFLAGS = -include config.h -I$(srcdir)/c -isystem '$(PLBASE)/include'
AM_CFLAGS = $(ABDUCE_CFLAGS)

# The foreign library

noinst_PROGRAMS = abduce4pl
abduce4pl_SOURCES = $(core_sources) $(swi_sources)
abduce4pl_LDFLAGS = -shared
abduce4pl_LDADD = $(PROLOG_LIBS)

library = lib/$(PLARCH)/abduce4pl.$(PLSOEXT)
CLEANFILES = $(library)

all-local: $(library)

# Replaced, not overwritten: a running Prolog may have the old file mapped.
$(library): abduce4pl$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) lib/$(PLARCH) && rm -f $@ && cp abduce4pl$(EXEEXT) $@

# Tests and benchmarks

check_PROGRAMS = test/c/test_base test/c/test_lp test/c/test_sat test/c/test_term
test_c_test_lp_SOURCES = test/c/test_lp.c test/c/unit.h $(core_sources)
test_c_test_sat_SOURCES = test/c/test_sat.c test/c/unit.h $(core_sources)
test_c_test_base_SOURCES = test/c/test_base.c test/c/unit.h $(core_sources)
test_c_test_term_SOURCES = test/c/test_term.c test/c/unit.h $(core_sources)

prolog = ABDUCE_BUILD_DIR="$(abs_builddir)" "$(SWIPL)" -q -f none --no-packs

# make check ONLY='dcg gaps' runs only those of test/test_*.pl. pack_install, which sets
# SWIPL_PACK_VERSION, runs just the examples: the whole suite takes minutes and gigabytes.
prolog_tests = $(prolog) $(srcdir)/test/run.pl $${ONLY:-$${SWIPL_PACK_VERSION:+examples}}

check-local: $(library) $(check_PROGRAMS)
	@$(SHELL) $(srcdir)/scripts/tally $(check_PROGRAMS) '$(prolog_tests)'

# make bench DATA=dir also runs the benchmarks that need real data.
bench: all
	@data='$(DATA)'; peers='$(PEERS)'; \
	  $(prolog) $(srcdir)/bench/run.pl $${data:+"--data=$$data"} $${peers:+"--peers=$$peers"}

# Distribution

EXTRA_DIST = CHANGELOG.md LICENSE README.md pack.pl bin c docs examples prolog scripts test
AM_DISTCHECK_CONFIGURE_FLAGS = SWIPL="$(SWIPL)"

# In EXTRA_DIST, bench would name the target. Then take out what a build left in the folders.
dist-hook:
	cp -R $(srcdir)/bench $(distdir)/
	cd $(distdir) && chmod -R u+w . && rm -f $(check_PROGRAMS) && \
	  find c test \( -name '*.$(OBJEXT)' -o -name '*.gc[dn][ao]' -o -name .dirstamp -o -name $(DEPDIR) \) \
	    -prune -exec rm -rf {} +

# pack_install refuses the suffix .tar.gz.
pack: dist-gzip
	mv $(distdir).tar.gz $(distdir).tgz

.PHONY: bench pack
