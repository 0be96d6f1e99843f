<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- A layer of the example castle: pale, so that the walls stand out. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <ishigaki table="buildings" title="example.layer.buildings" default="1"/>
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol type="fill" name="0">
        <layer class="SimpleFill">
          <prop k="color" v="196,188,178"/><prop k="outline_color" v="150,142,132"/>
          <prop k="outline_width" v="0.15"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" fontSize="7" fontWeight="50" textColor="80,72,64,255" fontFamily="Noto Sans CJK JP">
        <families><family name="Yu Gothic UI"/><family name="Hiragino Sans"/><family name="Arial"/></families>
        <text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,200"/>
      </text-style>
      <placement placement="1"/>
      <rendering drawLabels="1" scaleVisibility="1" scaleMin="0" scaleMax="1500" obstacle="0"/>
    </settings>
  </labeling>
  <layerGeometryType>2</layerGeometryType>
</qgis>
