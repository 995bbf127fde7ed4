# How FLINT is compiled. flint3-sys passes no options to its build, so make reads this first, through MAKEFILES.
ifneq ($(wildcard flint.pc.in),)

RECIPE := $(dir $(lastword $(MAKEFILE_LIST)))
# By this copy, scripts/environment knows how a FLINT was built.
$(shell [ -e recipe ] || cat $(RECIPE)flags.mk $(RECIPE)needed >recipe)

# FLINT's generic rings keep their methods in tables, through which the linker reaches most of the library.
# Little of that ever runs, so only the modules behind our calls are worth the optimiser's time.
BUSIEST := arf fmpq fmpz fmpz_extras fmpz_mpoly fmpz_vec generic_files long_extras mpn_extras mpoly
# Each of these has at most half a percent of the benchmarks' time.
BUSY := arb fft fft_small fmpz_mpoly_factor fmpz_poly mag n_poly nmod_poly nmod_vec ulong_extras
# These run seldom, or only pass the work on to the busy ones.
SELDOM := d_mat d_vec double_extras fmpz_lll fmpz_mat fmpz_mod fmpz_mod_mat fmpz_mod_mpoly fmpz_mod_mpoly_factor \
    fmpz_mod_poly fmpz_mod_poly_factor fmpz_mod_vec fmpz_poly_factor gr_poly mpn_mod nfloat nmod nmod_mat nmod_mpoly \
    nmod_mpoly_factor nmod_poly_factor gr/fmpz.o gr/fmpz_mod.o gr/nmod.o gr_generic/generic.o
is_among = $(filter $(notdir $(@D)) $(@:build/%=%),$(1))
LEVEL = $(if $(call is_among,$(BUSIEST)),-O3,$(if $(call is_among,$(BUSY)),-O2,$(if $(call is_among,$(SELDOM)),-O1,-O0)))
# Unrolled loops take long to compile, and pay only in the products of vectors.
$(foreach module,arith nmod nmod_mat nmod_poly ulong_extras,$(eval override $(module)_CFLAGS :=))

# The Python module needs position-independent code. Nothing replaces FLINT's functions, so they may still be inlined.
override CFLAGS = $(filter-out -g -O3 -Wall -pedantic,$(_CFLAGS)) $(LEVEL) -fPIC -fno-semantic-interposition -pipe
# The linker can then drop unused functions, and put the hot ones together.
override CFLAGS += -ffunction-sections
# The pool of long integers is thread-local and very busy. This finds its variables with one look-up, not one each.
override CFLAGS += $(if $(call is_among,fmpz/fmpz.o),-ftls-model=local-dynamic)
# Where files are joined, one can lose a declaration to another's order of headers. That must not pass.
override CFLAGS += -Werror=implicit-function-declaration
# Each file is compiled once, so it does not matter which headers it reads.
override WANT_DEPTRACK := 0
override DEPFLAGS :=
override MSG := @:

# Given the names that we call, only the files that they need are compiled.
ifneq ($(wildcard $(RECIPE)wanted),)
# The script writes the library itself, and FLINT's rule then adds an empty object.
override STATIC_LIB_DEPS := build/empty.o
build/empty.o:
	+@CC="$(CC)" LIBS="$(LDFLAGS) $(LIBS)" MAKE="$(MAKE)" bash $(RECIPE)needed $(RECIPE)wanted
	@$(CC) -c -x c /dev/null -o $@
build/objects:
	@$(file >$@,$(OBJS))
endif

endif
