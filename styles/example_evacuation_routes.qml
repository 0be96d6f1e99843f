<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- A layer of the example castle: pale, so that the walls stand out. -->
<qgis version="3.40.0" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <ishigaki table="evacuation_routes" title="example.layer.evacuation_routes" default="1"/>
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol type="line" name="0">
        <layer class="SimpleLine">
          <prop k="line_color" v="60,150,100"/><prop k="line_width" v="0.4"/>
          <prop k="capstyle" v="flat"/><prop k="use_custom_dash" v="1"/>
          <prop k="customdash" v="2.5;1"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <layerGeometryType>1</layerGeometryType>
</qgis>
