<?xml version="1.0" encoding="UTF-8"?>
<!-- An extension that other kinds of file use too has a low weight, so that their own types win. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/vnd.abc">
    <comment>ABC tunes</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <magic><match type="string" offset="0" value="%abc"/></magic>
    <glob pattern="*.abc"/>
  </mime-type>
  <mime-type type="text/x-chordpro">
    <comment>Song sheet</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <glob pattern="*.cho"/>
    <glob pattern="*.chopro"/>
    <glob pattern="*.chordpro"/>
    <glob pattern="*.crd" weight="30"/>
    <glob pattern="*.pro" weight="30"/>
  </mime-type>
  <mime-type type="text/x-chord-chart">
    <comment>Chord chart</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <glob pattern="*.chords"/>
  </mime-type>
  <mime-type type="text/x-numbered-notation">
    <comment>Song in numbered notation</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <glob pattern="*.num"/>
  </mime-type>
  <mime-type type="text/x-pitchscript">
    <comment>Pitchscript song</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <glob pattern="*.psc"/>
  </mime-type>
  <mime-type type="text/x-rethen">
    <comment>Rethen piece</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <glob pattern="*.rethen"/>
  </mime-type>
  <mime-type type="text/x-plainsong-set">
    <comment>Set of tunes</comment>
    <sub-class-of type="text/plain"/>
    <generic-icon name="plainsong"/>
    <magic><match type="string" offset="0" value="Plainsong set"/></magic>
    <glob pattern="*.set" weight="30"/>
  </mime-type>
  <mime-type type="application/vnd.recordare.musicxml+xml">
    <comment>MusicXML score</comment>
    <sub-class-of type="application/xml"/>
    <glob pattern="*.musicxml"/>
  </mime-type>
  <mime-type type="application/vnd.recordare.musicxml">
    <comment>Compressed MusicXML score</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.mxl"/>
  </mime-type>
</mime-info>
