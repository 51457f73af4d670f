* Names for the disk hardware, for S-C (.IN switches.sc).
* Merlin and EDASM have them in switches.s.
*
* The Disk II controller. Index these with slot*16. Any access,
* read or write, throws the switch.
*
PH0OFF     .EQ $C080     ;stepper phases
PH0ON      .EQ $C081
PH1OFF     .EQ $C082
PH1ON      .EQ $C083     ;also blocks writing
PH2OFF     .EQ $C084
PH2ON      .EQ $C085
PH3OFF     .EQ $C086
PH3ON      .EQ $C087
MOTOROFF   .EQ $C088     ;it runs on for a second
MOTORON    .EQ $C089
DRIVE1     .EQ $C08A
DRIVE2     .EQ $C08B
Q6L        .EQ $C08C     ;read the latch; shift when writing
Q6H        .EQ $C08D     ;sense; load when writing
Q7L        .EQ $C08E     ;read mode
Q7H        .EQ $C08F     ;write mode
*
* The same switches on the IIgs's IWM, in slot 6, by the names
* that they have with a 3.5 drive.
*
CA0OFF     .EQ $C0E0
CA0ON      .EQ $C0E1
CA1OFF     .EQ $C0E2
CA1ON      .EQ $C0E3
CA2OFF     .EQ $C0E4
CA2ON      .EQ $C0E5
LSTRBOFF   .EQ $C0E6
LSTRBON    .EQ $C0E7     ;runs the selected command
IWMOFF     .EQ $C0E8     ;drive enable
IWMON      .EQ $C0E9
IWMDRIVE1  .EQ $C0EA
IWMDRIVE2  .EQ $C0EB
IWMQ6L     .EQ $C0EC     ;Q7 off: data. Q7 on: handshake
IWMQ6H     .EQ $C0ED     ;Q7 on: data or mode to write
IWMQ7L     .EQ $C0EE     ;Q6 on: status
IWMQ7H     .EQ $C0EF     ;Q6 on: data or mode to write
*
* Values for the IWM's mode register.
*
MODE525    .EQ $00
MODE35     .EQ $0F       ;latched, asynchronous, 2 us cells
*
* IIgs registers.
*
SLTROMSEL  .EQ $C02D     ;bit 6: a card in slot 6, not the IWM
DISKREG    .EQ $C031     ;bit 7: SEL line. bit 6: 3.5 drives
CYAREG     .EQ $C036     ;bit 7: fast. bit 2: slow for slot 6
*
* Status bits of a 3.5 drive.
*
ST35DIR    .EQ $00       ;0 = steps go inward
ST35LOWER  .EQ $01       ;selects the lower head
ST35DISK   .EQ $02       ;0 = a disk is in
ST35UPPER  .EQ $03       ;selects the upper head
ST35STEP   .EQ $04       ;0 = stepping
ST35LOCK   .EQ $06       ;0 = write protected
ST35MOTOR  .EQ $08       ;0 = turning
ST35SIDES  .EQ $09       ;1 = two-sided drive
ST35TRACK0 .EQ $0A       ;0 = on track 0
ST35READY  .EQ $0B       ;0 = ready
ST35SWAP   .EQ $0C       ;1 = the disk was switched
ST35TACH   .EQ $0E       ;60 pulses a turn
ST35DRIVE  .EQ $0F       ;0 = a drive is connected
*
* Commands of a 3.5 drive.
*
DO35IN     .EQ $00       ;steps go inward
DO35OUT    .EQ $01       ;steps go toward track 0
DO35UNSWAP .EQ $03       ;clear ST35SWAP
DO35STEP   .EQ $04
DO35START  .EQ $08       ;spindle on
DO35STOP   .EQ $09       ;spindle off
DO35EJECT  .EQ $0D
