<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Cubica</name>
  <description>Tangent pipe joins, elbows, reducers and solids from equations, as exact surfaces.</description>
  <version>0.1.0</version>
  <maintainer email="">The Cubica authors</maintainer>
  <license>MIT</license>
  <icon>cubica_workbench/icons/Elbow.svg</icon>
  <content>
    <workbench>
      <classname>CubicaWorkbench</classname>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
