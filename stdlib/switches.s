* Names for the disk hardware, for Merlin (PUT switches) and
* EDASM (INCLUDE switches.s). S-C has them in switches.sc.
*
* The Disk II controller. Index these with slot*16. Any access,
* read or write, throws the switch.
*
PH0OFF     EQU $C080     ;stepper phases
PH0ON      EQU $C081
PH1OFF     EQU $C082
PH1ON      EQU $C083     ;also blocks writing
PH2OFF     EQU $C084
PH2ON      EQU $C085
PH3OFF     EQU $C086
PH3ON      EQU $C087
MOTOROFF   EQU $C088     ;it runs on for a second
MOTORON    EQU $C089
DRIVE1     EQU $C08A
DRIVE2     EQU $C08B
Q6L        EQU $C08C     ;read the latch; shift when writing
Q6H        EQU $C08D     ;sense; load when writing
Q7L        EQU $C08E     ;read mode
Q7H        EQU $C08F     ;write mode
*
* The same switches on the IIgs's IWM, in slot 6, by the names
* that they have with a 3.5 drive.
*
CA0OFF     EQU $C0E0
CA0ON      EQU $C0E1
CA1OFF     EQU $C0E2
CA1ON      EQU $C0E3
CA2OFF     EQU $C0E4
CA2ON      EQU $C0E5
LSTRBOFF   EQU $C0E6
LSTRBON    EQU $C0E7     ;runs the selected command
IWMOFF     EQU $C0E8     ;drive enable
IWMON      EQU $C0E9
IWMDRIVE1  EQU $C0EA
IWMDRIVE2  EQU $C0EB
IWMQ6L     EQU $C0EC     ;Q7 off: data. Q7 on: handshake
IWMQ6H     EQU $C0ED     ;Q7 on: data or mode to write
IWMQ7L     EQU $C0EE     ;Q6 on: status
IWMQ7H     EQU $C0EF     ;Q6 on: data or mode to write
*
* Values for the IWM's mode register.
*
MODE525    EQU $00
MODE35     EQU $0F       ;latched, asynchronous, 2 us cells
*
* IIgs registers.
*
SLTROMSEL  EQU $C02D     ;bit 6: a card in slot 6, not the IWM
DISKREG    EQU $C031     ;bit 7: SEL line. bit 6: 3.5 drives
CYAREG     EQU $C036     ;bit 7: fast. bit 2: slow for slot 6
*
* Status bits of a 3.5 drive.
*
ST35DIR    EQU $00       ;0 = steps go inward
ST35LOWER  EQU $01       ;selects the lower head
ST35DISK   EQU $02       ;0 = a disk is in
ST35UPPER  EQU $03       ;selects the upper head
ST35STEP   EQU $04       ;0 = stepping
ST35LOCK   EQU $06       ;0 = write protected
ST35MOTOR  EQU $08       ;0 = turning
ST35SIDES  EQU $09       ;1 = two-sided drive
ST35TRACK0 EQU $0A       ;0 = on track 0
ST35READY  EQU $0B       ;0 = ready
ST35SWAP   EQU $0C       ;1 = the disk was switched
ST35TACH   EQU $0E       ;60 pulses a turn
ST35DRIVE  EQU $0F       ;0 = a drive is connected
*
* Commands of a 3.5 drive.
*
DO35IN     EQU $00       ;steps go inward
DO35OUT    EQU $01       ;steps go toward track 0
DO35UNSWAP EQU $03       ;clear ST35SWAP
DO35STEP   EQU $04
DO35START  EQU $08       ;spindle on
DO35STOP   EQU $09       ;spindle off
DO35EJECT  EQU $0D
