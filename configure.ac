AC_PREREQ([2.69])
AC_INIT([abduce], m4_esyscmd_s([sed -n "s/^version('\(.*\)')\.$/\1/p" pack.pl]))
AC_CONFIG_SRCDIR([prolog/abduce/foreign.pl])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])

dnl pack_install runs autoconf on a git checkout, but never aclocal or automake.
dnl The script that comes of that makes the real one, and starts again.
m4_ifndef([AM_INIT_AUTOMAKE], [m4_pattern_allow([^AM_])
{ autoreconf -fi "$srcdir" || exit 1
eval exec '$SHELL "$srcdir/configure"' "$ac_configure_args"; }])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects no-define tar-ustar -Wall])
AM_SILENT_RULES([yes])
dnl Unpacking a pack loses its timestamps, which must not send make looking for Automake.
AM_MAINTAINER_MODE([disable])

# SWI-Prolog

AC_ARG_VAR([SWIPL], [the SWI-Prolog to build for (default: swipl on the PATH)])
# pack_install names Prolog by the path that started it, which may be relative to another folder.
AS_CASE([$SWIPL], [/* | ?:*], [], [*/*],
        [AS_IF([test -n "$SWIPL_HOME_DIR"], [SWIPL=$SWIPL_HOME_DIR/bin/$SWIPL_ARCH/swipl])])
AC_PATH_PROG([SWIPL], [${SWIPL:-swipl}])
AS_IF([abduce_runtime=`"$SWIPL" --dump-runtime-variables 2>/dev/null`], [],
      [AC_MSG_ERROR([cannot run SWI-Prolog: install it, or name it with SWIPL=/path/to/swipl])])
eval "`echo "$abduce_runtime" | grep '^PL'`"
AS_IF([test "${PLVERSION:-0}" -lt 90004],
      [AC_MSG_ERROR([$SWIPL is older than SWI-Prolog 9.0.4])])
AC_SUBST([PLVERSION])
AC_SUBST([PLBASE])
AC_SUBST([PLARCH])
AC_SUBST([PLSOEXT])
AC_DEFINE_UNQUOTED([ABDUCE_CONFIGURED_FOR], [$PLVERSION],
                   [Changes with the Prolog version, so that make compiles everything again.])

# The compiler

dnl ABDUCE_TRY_FLAG(VARIABLE, FLAG, [IF-REFUSED]) adds FLAG to VARIABLE if it compiles and links.
AC_DEFUN([ABDUCE_TRY_FLAG], [
  AC_MSG_CHECKING([whether $CC takes $2])
  abduce_kept=$CFLAGS
  CFLAGS="$CFLAGS -Werror $2"
  AC_LINK_IFELSE([AC_LANG_SOURCE([int main(void) { return 0; }])],
                 [abduce_takes=yes], [abduce_takes=no])
  CFLAGS=$abduce_kept
  AC_MSG_RESULT([$abduce_takes])
  AS_IF([test $abduce_takes = yes], [$1="$$1 $2"], [$3])])

abduce_given_cflags=${CFLAGS+yes}
AC_PROG_CC
ABDUCE_TRY_FLAG([ABDUCE_CFLAGS], [-std=c11])
ABDUCE_TRY_FLAG([ABDUCE_CFLAGS], [-Wall -Wextra])
ABDUCE_TRY_FLAG([ABDUCE_CFLAGS], [-fPIC])
ABDUCE_TRY_FLAG([ABDUCE_CFLAGS], [-pthread])
ABDUCE_TRY_FLAG([ABDUCE_CFLAGS], [-fvisibility=hidden])
ABDUCE_TRY_FLAG([ABDUCE_CFLAGS], [-fno-plt])
AC_SUBST([ABDUCE_CFLAGS])

# Given CFLAGS are left alone, and keep the assertions. Otherwise build for
# speed; the hot loops call across files, so link-time optimisation matters.
AS_IF([test -z "$abduce_given_cflags"], [
  CFLAGS="-O2 -DNDEBUG"
  ABDUCE_TRY_FLAG([CFLAGS], [-g])
  ABDUCE_TRY_FLAG([CFLAGS], [-O3])
  ABDUCE_TRY_FLAG([CFLAGS], [-flto=auto], [ABDUCE_TRY_FLAG([CFLAGS], [-flto])])])

AC_DEFINE([_POSIX_C_SOURCE], [200809L], [POSIX 2008, which -std=c11 would hide.])
AC_DEFINE([_DEFAULT_SOURCE], [1], [The usual additions to POSIX, in glibc and musl.])
AC_DEFINE([_DARWIN_C_SOURCE], [1], [The usual additions to POSIX, on macOS.])

AC_SEARCH_LIBS([log], [m])
AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([POSIX threads are needed])])

# Prolog's home may have a space in it, which only the Makefile can quote.
AS_IF([test -r "$PLBASE/include/SWI-Prolog.h"], [],
      [AC_MSG_ERROR([SWI-Prolog.h is not in $PLBASE/include])])

# An ELF object finds Prolog's symbols in the process that loads it; others name the library.
AC_MSG_CHECKING([whether objects are ELF])
AC_COMPILE_IFELSE([AC_LANG_SOURCE([[#ifndef __ELF__
                                    #error not ELF
                                    #endif
                                    int elf;]])],
                  [AC_MSG_RESULT([yes])],
                  [AC_MSG_RESULT([no])
                   PROLOG_LIBS="-L'$PLLIBDIR' $PLLIB"])
AC_SUBST([PROLOG_LIBS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
