* Page-zero cells and error codes of the disk routines. PUT it
* above any code that uses them. To move the cells, copy this
* file beside your source, where it is found first.
*
* The Monitor, Applesoft, DOS and ProDOS leave these alone.

ADDRSUM    EQU $EB       ;an address field: these four stay
ADDRSECT   EQU $EC       ;together, in this order
ADDRTRK    EQU $ED
ADDRVOL    EQU $EE
DISKCNT    EQU $EF       ;scratch
BUFPTR     EQU $FA       ;and $FB: the caller's data
DISKSLOT   EQU $FC       ;scratch
DISKTMP    EQU $FD       ;scratch

* A routine that can fail returns C = 1 and one of these in A.

ERRPROT    EQU 1         ;the disk is write protected
ERRNOADDR  EQU 2         ;no address field in a whole turn
ERRADDR    EQU 3         ;a damaged address field
ERRTRACK   EQU 4         ;the head is on another track
ERRNOSECT  EQU 5         ;the track lacks that sector
ERRNODATA  EQU 6         ;no data field follows the address
ERRDATAEND EQU 7         ;the data field's epilogue is wrong
ERRCHECK   EQU 8         ;bad checksum, or an invalid nibble
ERRFIT     EQU 9         ;too fast a drive for 16 sectors
ERRRANGE   EQU 10        ;no such track or sector number
ERRNODISK  EQU 11        ;3.5: no disk, or no answer
ERRLATE    EQU 12        ;3.5: a nibble came too late
