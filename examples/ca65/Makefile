NIBPROOF ?= nibproof

check: build/burst.bin
	$(NIBPROOF) check $< --debug build/burst.dbg

build/burst.bin: src/burst.s burst.cfg
	mkdir -p build
	ca65 -g -o build/burst.o src/burst.s
	ld65 -C burst.cfg --dbgfile build/burst.dbg -o $@ build/burst.o

clean:
	rm -rf build

.PHONY: check clean
