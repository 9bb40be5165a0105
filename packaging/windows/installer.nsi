; Installs Plainsong for one user, so it needs no administrator. scripts/package defines VERSION, FILES and OUT.

Target amd64-unicode
Name Plainsong
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor lzma
BrandingText "Plainsong ${VERSION}"

!define CLASSES "Software\Classes"
!define APPLICATION "${CLASSES}\Applications\plainsong.exe"
!define APP_PATH "Software\Microsoft\Windows\CurrentVersion\App Paths\plainsong.exe"
!define UNINSTALL "Software\Microsoft\Windows\CurrentVersion\Uninstall\Plainsong"
!define OPEN '"$INSTDIR\plainsong.exe" "%1"'

InstallDir "$LOCALAPPDATA\Programs\Plainsong"
InstallDirRegKey HKCU "${UNINSTALL}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName Plainsong
VIAddVersionKey FileDescription "Plainsong Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The Plainsong developers"

!include LogicLib.nsh
!include MUI2.nsh
!include Integration.nsh

!define MUI_ICON plainsong.ico
!define MUI_UNICON plainsong.ico
!define MUI_FINISHPAGE_RUN "$INSTDIR\plainsong.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Open Plainsong"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "Plainsong will be removed from this computer. Your songs and settings stay where they are."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Every extension gets Plainsong under "Open with". A double click goes to Plainsong only for those marked "claim",
; and only if no other program has them.
!macro FileTypes Do
  !insertmacro ${Do} .abc      claim Abc         "ABC tunes"
  !insertmacro ${Do} .psc      claim Pitchscript "Pitchscript song"
  !insertmacro ${Do} .chords   claim Chords      "Chord chart"
  !insertmacro ${Do} .num      claim Numbered    "Song in numbered notation"
  !insertmacro ${Do} .rethen   claim Rethen      "Rethen piece"
  !insertmacro ${Do} .cho      claim SongSheet   "Song sheet"
  !insertmacro ${Do} .chopro   claim SongSheet   "Song sheet"
  !insertmacro ${Do} .chordpro claim SongSheet   "Song sheet"
  !insertmacro ${Do} .crd      offer SongSheet   "Song sheet"
  !insertmacro ${Do} .pro      offer SongSheet   "Song sheet"
  !insertmacro ${Do} .set      offer Set         "Set of tunes"
  !insertmacro ${Do} .txt      offer Text        "Text document"
  !insertmacro ${Do} .musicxml offer MusicXml    "MusicXML score"
  !insertmacro ${Do} .mxl      offer MusicXml    "MusicXML score"
  !insertmacro ${Do} .xml      offer Xml         "XML document"
  !insertmacro ${Do} .mid      offer Midi        "MIDI file"
  !insertmacro ${Do} .midi     offer Midi        "MIDI file"
  !insertmacro ${Do} .kar      offer Midi        "MIDI file"
!macroend

!macro Register Extension How Type Description
  WriteRegStr HKCU "${CLASSES}\Plainsong.${Type}" "" "${Description}"
  WriteRegStr HKCU "${CLASSES}\Plainsong.${Type}\DefaultIcon" "" "$INSTDIR\plainsong.exe,0"
  WriteRegStr HKCU "${CLASSES}\Plainsong.${Type}\shell\open\command" "" '${OPEN}'
  WriteRegStr HKCU "${APPLICATION}\SupportedTypes" "${Extension}" ""
  !if ${How} == claim
    ReadRegStr $0 HKCU "${CLASSES}\${Extension}" ""
    ReadRegStr $1 HKLM "${CLASSES}\${Extension}" ""
    ${If} "$0$1" == ""
      WriteRegStr HKCU "${CLASSES}\${Extension}" "" "Plainsong.${Type}"
    ${EndIf}
  !endif
  WriteRegStr HKCU "${CLASSES}\${Extension}\OpenWithProgids" "Plainsong.${Type}" ""
!macroend

!macro Unregister Extension How Type Description
  DeleteRegKey HKCU "${CLASSES}\Plainsong.${Type}"
  DeleteRegValue HKCU "${CLASSES}\${Extension}\OpenWithProgids" "Plainsong.${Type}"
  ReadRegStr $0 HKCU "${CLASSES}\${Extension}" ""
  ${If} $0 == "Plainsong.${Type}"
    DeleteRegValue HKCU "${CLASSES}\${Extension}" ""
  ${EndIf}
  DeleteRegKey /ifempty HKCU "${CLASSES}\${Extension}\OpenWithProgids"
  DeleteRegKey /ifempty HKCU "${CLASSES}\${Extension}"
!macroend

; A running program cannot be deleted. It is never closed for the user, who may have unsaved work in it.
!macro DeleteProgram
  ${Do}
    Delete "$INSTDIR\plainsong.exe"
    ${IfNot} ${FileExists} "$INSTDIR\plainsong.exe"
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
        "Plainsong is open. Save your work and close it, then press Retry." /SD IDCANCEL IDRETRY`
      Abort "Plainsong is still open."
    ${EndIf}
  ${Loop}
!macroend

Section
  !insertmacro DeleteProgram
  SetOutPath "$INSTDIR"
  File /r "${FILES}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "$SMPROGRAMS\Plainsong.lnk" "$INSTDIR\plainsong.exe"

  WriteRegStr HKCU "${APP_PATH}" "" "$INSTDIR\plainsong.exe"
  WriteRegStr HKCU "${APPLICATION}" FriendlyAppName Plainsong
  WriteRegStr HKCU "${APPLICATION}\shell\open\command" "" '${OPEN}'
  !insertmacro FileTypes Register
  ${NotifyShell_AssocChanged}

  WriteRegStr HKCU "${UNINSTALL}" DisplayName Plainsong
  WriteRegStr HKCU "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL}" DisplayIcon "$INSTDIR\plainsong.exe,0"
  WriteRegStr HKCU "${UNINSTALL}" Publisher "The Plainsong developers"
  WriteRegStr HKCU "${UNINSTALL}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${UNINSTALL}" EstimatedSize $0
SectionEnd

; Each file goes by name, and a folder only if it is empty: the user may keep songs or SoundFonts here.
Section Uninstall
  !insertmacro DeleteProgram
  Delete "$INSTDIR\plainsong.com"
  Delete "$INSTDIR\Licences.txt"
  Delete "$INSTDIR\soundfonts\MuseScore_General_Lite.sf3"
  Delete "$INSTDIR\soundfonts\Licence.txt"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR\soundfonts"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Plainsong.lnk"

  !insertmacro FileTypes Unregister
  DeleteRegKey HKCU "${APPLICATION}"
  DeleteRegKey HKCU "${APP_PATH}"
  DeleteRegKey HKCU "${UNINSTALL}"
  ${NotifyShell_AssocChanged}
SectionEnd
