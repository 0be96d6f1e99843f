<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- A layer of the example castle: pale, so that the walls stand out. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <ishigaki table="paths" title="example.layer.paths" default="1"/>
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine">
          <prop k="line_color" v="226,208,174"/><prop k="line_width" v="3"/>
          <prop k="line_width_unit" v="MapUnit"/><prop k="capstyle" v="round"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <layerGeometryType>1</layerGeometryType>
</qgis>
