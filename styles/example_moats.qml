<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- A layer of the example castle: pale, so that the walls stand out. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <ishigaki table="moats" title="example.layer.moats" default="1"/>
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol type="fill" name="0">
        <layer class="SimpleFill">
          <prop k="color" v="205,226,238"/><prop k="outline_style" v="no"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <layerGeometryType>2</layerGeometryType>
</qgis>
