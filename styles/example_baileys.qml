<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- A layer of the example castle: pale, so that the walls stand out. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <ishigaki table="baileys" title="example.layer.baileys" default="1"/>
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol type="fill" name="0">
        <layer class="SimpleFill">
          <prop k="color" v="237,241,226"/><prop k="outline_style" v="no"/>
          <data_defined_properties><Option type="Map"><Option name="properties" type="Map">
            <Option name="fillColor" type="Map">
              <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="darker(@symbol_color, 97 + 3 * @id)"/>
            </Option>
          </Option></Option></data_defined_properties>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="name" fontSize="9" fontWeight="50" textColor="105,112,85,255" fontFamily="Noto Sans CJK JP">
        <families><family name="Yu Gothic UI"/><family name="Hiragino Sans"/><family name="Arial"/></families>
        <text-buffer bufferDraw="1" bufferSize="0.5" bufferColor="255,255,255,200"/>
      </text-style>
      <placement placement="1" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry"
               geometryGenerator="closest_point(buffer(@geometry, -30), centroid(@geometry))"/>
      <rendering drawLabels="1" scaleVisibility="1" scaleMin="0" scaleMax="5000" obstacle="0"/>
    </settings>
  </labeling>
  <layerGeometryType>2</layerGeometryType>
</qgis>
