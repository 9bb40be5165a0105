<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.plainsong.Plainsong</id>
  <name>Plainsong</name>
  <summary>Write, hear and print music as plain text</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <developer_name>The Plainsong developers</developer_name>
  <description>
    <p>
      Plainsong is an editor, player and engraver for ABC, song sheets, chord charts, numbered notation, Pitchscript
      and Rethen. Press play and keep typing: each edit is heard when the playhead reaches it.
    </p>
    <ul>
      <li>Mistakes are explained as you type, and the rest of the song still plays</li>
      <li>Print sheet music, parts, chord sheets and whole songbooks</li>
      <li>Practise with loops, a speed trainer, a metronome and a mixer</li>
      <li>Import MusicXML and MIDI, or record from a MIDI keyboard</li>
    </ul>
  </description>
  <launchable type="desktop-id">plainsong.desktop</launchable>
  <provides>
    <binary>plainsong</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="@VERSION@" date="@DATE@"/>
  </releases>
</component>
