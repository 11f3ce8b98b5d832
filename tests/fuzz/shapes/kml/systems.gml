<c><featureMember><a><boundedBy srsName='EPSG:1'/><g srsName='EPSG:4326'/></a></featureMember><member><a><g srsName='urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::7837'/></a></member></c>
