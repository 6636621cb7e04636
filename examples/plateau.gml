<?xml version="1.0" encoding="UTF-8"?>
<!-- Synthetic data: these buildings are invented. -->
<core:CityModel xmlns:core="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
  xmlns:bldg="http://www.opengis.net/citygml/building/2.0" xmlns:uro="https://www.geospatial.jp/iur/uro/3.1"
  xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:boundedBy><gml:Envelope srsName="http://www.opengis.net/def/crs/EPSG/0/6697"/></gml:boundedBy>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-1">
  <bldg:usage>412</bldg:usage><bldg:yearOfConstruction>1990</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">17.7</bldg:measuredHeight>
  <bldg:storeysAboveGround>6</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.190554818 133.602159465 0 33.190670890 133.602140063 0 33.190605639 133.601587849 0 33.190489567 133.601607251 0 33.190554818 133.602159465 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>603</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-2">
  <bldg:usage>412</bldg:usage><bldg:yearOfConstruction>1987</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">17.7</bldg:measuredHeight>
  <bldg:storeysAboveGround>5</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.189501257 133.602975002 0 33.189626257 133.602954107 0 33.189566025 133.602444371 0 33.189441025 133.602465266 0 33.189501257 133.602975002 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>603</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-3">
  <gml:name>港センタービル（架空）</gml:name>
  <bldg:usage>401</bldg:usage><bldg:yearOfConstruction>2004</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">34</bldg:measuredHeight>
  <bldg:storeysAboveGround>9</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.185684608 133.603395710 0 33.185881037 133.603362875 0 33.185843392 133.603044290 0 33.185646963 133.603077125 0 33.185684608 133.603395710 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>602</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-4">
  <bldg:usage>422</bldg:usage><bldg:yearOfConstruction>1974</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">15.6</bldg:measuredHeight>
  <bldg:storeysAboveGround>4</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.193058837 133.602750637 0 33.193165980 133.602732728 0 33.193078142 133.601989363 0 33.192970999 133.602007272 0 33.193058837 133.602750637 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>603</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-5">
  <bldg:usage>422</bldg:usage><bldg:yearOfConstruction>1975</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">15.2</bldg:measuredHeight>
  <bldg:storeysAboveGround>4</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.192618670 133.602503853 0 33.192707955 133.602488928 0 33.192652743 133.602021670 0 33.192563457 133.602036595 0 33.192618670 133.602503853 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>603</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-6">
  <gml:name>みなも小学校体育館（架空）</gml:name>
  <bldg:usage>422</bldg:usage><bldg:yearOfConstruction>0001</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">10.5</bldg:measuredHeight>
  <bldg:storeysAboveGround>1</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.192610412 133.603039007 0 33.192806841 133.603006173 0 33.192769196 133.602687588 0 33.192572767 133.602720422 0 33.192610412 133.603039007 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>604</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-7">
  <bldg:usage>401</bldg:usage><bldg:yearOfConstruction>1998</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">18.5</bldg:measuredHeight>
  <bldg:storeysAboveGround>5</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.191596682 133.603847635 0 33.191721682 133.603826740 0 33.191689057 133.603550633 0 33.191564057 133.603571528 0 33.191596682 133.603847635 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>603</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-8">
  <bldg:usage>411</bldg:usage><bldg:yearOfConstruction>0001</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">7</bldg:measuredHeight>
  <bldg:storeysAboveGround>2</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.191743495 133.603494773 0 33.191805995 133.603484325 0 33.191794701 133.603388750 0 33.191732201 133.603399197 0 33.191743495 133.603494773 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>601</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-9">
  <bldg:usage>411</bldg:usage><bldg:yearOfConstruction>0001</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">7.2</bldg:measuredHeight>
  <bldg:storeysAboveGround>2</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.189526698 133.602317605 0 33.189589198 133.602307158 0 33.189576649 133.602200963 0 33.189514149 133.602211410 0 33.189526698 133.602317605 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>601</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-10">
  <gml:name>コーポ千鳥（架空）</gml:name>
  <bldg:usage>412</bldg:usage><bldg:yearOfConstruction>2008</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">30.5</bldg:measuredHeight>
  <bldg:storeysAboveGround>10</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.190573902 133.600588594 0 33.190752473 133.600558745 0 33.190694751 133.600070248 0 33.190516180 133.600100097 0 33.190573902 133.600588594 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>603</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
  <uro:bldgDisasterRiskAttribute><uro:TsunamiRiskAttribute><uro:rank>2</uro:rank><uro:depth uom="m">1.8</uro:depth></uro:TsunamiRiskAttribute></uro:bldgDisasterRiskAttribute>
</bldg:Building></core:cityObjectMember>
<core:cityObjectMember><bldg:Building gml:id="example-bldg-11">
  <bldg:usage>461</bldg:usage><bldg:yearOfConstruction>0001</bldg:yearOfConstruction>
  <bldg:measuredHeight uom="m">25</bldg:measuredHeight>
  <bldg:storeysAboveGround>8</bldg:storeysAboveGround>
  <bldg:lod0RoofEdge><gml:MultiSurface><gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing>
    <gml:posList>33.191205744 133.600555989 0 33.191375387 133.600527632 0 33.191325194 133.600102852 0 33.191155551 133.600131209 0 33.191205744 133.600555989 0</gml:posList>
  </gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember></gml:MultiSurface></bldg:lod0RoofEdge>
  <uro:buildingDetailAttribute><uro:BuildingDetailAttribute>
    <uro:buildingStructureType>611</uro:buildingStructureType>
  </uro:BuildingDetailAttribute></uro:buildingDetailAttribute>
  <uro:bldgDisasterRiskAttribute><uro:TsunamiRiskAttribute><uro:rank>2</uro:rank><uro:depth uom="m">1.6</uro:depth></uro:TsunamiRiskAttribute></uro:bldgDisasterRiskAttribute>
</bldg:Building></core:cityObjectMember>
</core:CityModel>
