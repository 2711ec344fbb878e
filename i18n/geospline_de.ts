<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="de">
<context>
<name>GeoSpline</name>
<message><source>'client' must be a Client of dask.distributed.</source>
    <translation>'client' muss ein Client von dask.distributed sein.</translation></message>
<message><source>'constraints' must be a Constraints object.</source>
    <translation>'constraints' muss ein Constraints-Objekt sein.</translation></message>
<message><source>'covariance' must be a member of Covariance, not {value!r}.</source>
    <translation>'covariance' muss ein Element von Covariance sein, nicht {value!r}.</translation></message>
<message><source>'dem' must have as many rows and columns as 'surface'.</source>
    <translation>'dem' muss so viele Zeilen und Spalten haben wie 'surface'.</translation></message>
<message><source>'folds' must be a whole number from 2, or one for each sample.</source>
    <translation>'folds' muss eine ganze Zahl ab 2 sein, oder eine für jeden Punkt.</translation></message>
<message><source>'heights' must be an array with rows and columns.</source>
    <translation>'heights' muss ein Array mit Zeilen und Spalten sein.</translation></message>
<message><source>'lat' holds {value:g}, which is beyond ±90°. Give degrees, with the longitude first.</source>
    <translation>'lat' enthält {value:g}, also mehr als ±90°. Geben Sie Grad an, die Länge zuerst.</translation></message>
<message><source>'levels' and 'passes' must be whole numbers.</source>
    <translation>'levels' und 'passes' müssen ganze Zahlen sein.</translation></message>
<message><source>'method' must be 0 to 4, and 'criterion' 0 to 2.</source>
    <translation>'method' muss 0 bis 4 sein und 'criterion' 0 bis 2.</translation></message>
<message><source>'passpoints' must be Passpoints(source, target).</source>
    <translation>'passpoints' muss Passpoints(source, target) sein.</translation></message>
<message><source>'path' must be the name of a file.</source>
    <translation>'path' muss der Name einer Datei sein.</translation></message>
<message><source>'rows' and 'columns' must each be a slice without a step, or a cell's index.</source>
    <translation>'rows' und 'columns' müssen je ein Slice ohne Schrittweite oder der Index einer Zelle sein.</translation></message>
<message><source>'rows' must be a slice without a step.</source>
    <translation>'rows' muss ein Slice ohne Schrittweite sein.</translation></message>
<message><source>'samples' must be Samples(points, values).</source>
    <translation>'samples' muss Samples(points, values) sein.</translation></message>
<message><source>'skipped_levels' must be a whole number from 0.</source>
    <translation>'skipped_levels' muss eine ganze Zahl ab 0 sein.</translation></message>
<message><source>'threads' must be a whole number from 1 to 1024.</source>
    <translation>'threads' muss eine ganze Zahl von 1 bis 1024 sein.</translation></message>
<message><source>'{code}' is not the code of a vertical CRS. Give one such as EPSG:5773.</source>
    <translation>'{code}' ist nicht der Code eines Höhenbezugssystems. Geben Sie einen wie EPSG:5773 an.</translation></message>
<message><source>'{label}' ({name})</source>
    <translation>'{label}' ({name})</translation></message>
<message><source>'{layer}' goes to the table {table}.</source>
    <translation>'{layer}' wird in die Tabelle {table} geschrieben.</translation></message>
<message><source>'{layer}' has no polygons. Choose another layer.</source>
    <translation>'{layer}' hat keine Polygone. Wählen Sie einen anderen Layer.</translation></message>
<message><source>'{layer}' has {count:,} points, and the limit is {most:,}. Select fewer, or use the default method.</source>
    <translation>'{layer}' hat {count:,} Punkte, die Grenze liegt bei {most:,}. Wählen Sie weniger aus oder nutzen Sie die Standardmethode.</translation></message>
<message><source>'{name}' also holds a grid of the type {kind}, which is not applied.</source>
    <translation>'{name}' enthält auch ein Gitter vom Typ {kind}, das nicht angewendet wird.</translation></message>
<message><source>'{name}' and '{other}' have different CRSs, so their vectors cannot be compared. Give both in one CRS.</source>
    <translation>'{name}' und '{other}' haben verschiedene KBS, sodass sich ihre Vektoren nicht vergleichen lassen. Geben Sie beide im selben KBS an.</translation></message>
<message><source>'{name}' cannot be read: {cause}. Check that the file is complete.</source>
    <translation>'{name}' ist nicht lesbar: {cause}. Prüfen Sie, ob die Datei vollständig ist.</translation></message>
<message><source>'{name}' has a palette or named classes, whose numbers cannot be blended. Nearest neighbour is used instead.</source>
    <translation>'{name}' hat eine Palette oder benannte Klassen, deren Nummern sich nicht mischen lassen. Stattdessen wird der nächste Nachbar verwendet.</translation></message>
<message><source>'{name}' has few different values, and bilinear resampling blends them. If they are classes, set the resampling to nearest neighbour.</source>
    <translation>'{name}' hat nur wenige verschiedene Werte, und die bilineare Abtastung mischt sie. Wenn es Klassen sind, stellen Sie die Abtastung auf den nächsten Nachbarn.</translation></message>
<message><source>'{name}' has gaps or a border filled with zeros, which are taken as nodata. Give NODATA={zero:g} to confirm that, or a value that does not occur to keep them.</source>
    <translation>'{name}' hat mit Nullen gefüllte Lücken oder Ränder, die als Leerwerte gelten. Geben Sie NODATA={zero:g} an, um das zu bestätigen, oder einen nicht vorkommenden Wert, um sie zu behalten.</translation></message>
<message><source>'{name}' has its shifts in the unknown unit '{unit}'. Choose another grid.</source>
    <translation>'{name}' gibt die Verschiebungen in der unbekannten Einheit '{unit}' an. Wählen Sie ein anderes Gitter.</translation></message>
<message><source>'{name}' has no band {band}. Choose one from 1 to {count}.</source>
    <translation>'{name}' hat keinen Kanal {band}. Wählen Sie einen von 1 bis {count}.</translation></message>
<message><source>'{name}' has no georeferencing, and the sources of the passpoints, such as ({x:.10g}, {y:.10g}), lie far from its {columns} by {rows} pixels. Give pixel coordinates as the sources, or georeference the raster first.</source>
    <translation>'{name}' ist nicht georeferenziert, und die Ausgangskoordinaten der Passpunkte, etwa ({x:.10g}; {y:.10g}), liegen weit von seinen {columns} mal {rows} Pixeln entfernt. Geben Sie Pixelkoordinaten an oder georeferenzieren Sie das Raster zuerst.</translation></message>
<message><source>'{name}' has no passpoint with both a source and a target. Check its columns, and any filter or selection.</source>
    <translation>'{name}' hat keinen Passpunkt mit Ausgangslage und Ziel. Prüfen Sie die Spalten sowie Filter und Auswahl.</translation></message>
<message><source>'{name}' has one band. A motion raster needs two: dx and dy.</source>
    <translation>'{name}' hat einen Kanal. Ein Bewegungsraster braucht zwei: dx und dy.</translation></message>
<message><source>'{name}' has several bands, and the first is used.</source>
    <translation>'{name}' hat mehrere Kanäle; verwendet wird der erste.</translation></message>
<message><source>'{name}' has the shape {shape}, but needs {wanted}.</source>
    <translation>'{name}' hat die Form {shape}, braucht aber {wanted}.</translation></message>
<message><source>'{name}' has {count:,} pixels, and the limit is {most:,}. Clip it first.</source>
    <translation>'{name}' hat {count:,} Pixel, die Grenze liegt bei {most:,}. Schneiden Sie es zuerst zu.</translation></message>
<message><source>'{name}' holds velocities but no valid TIME_SPAN in its metadata. Give displacements instead.</source>
    <translation>'{name}' enthält Geschwindigkeiten, aber keine gültige TIME_SPAN in den Metadaten. Geben Sie stattdessen Verschiebungen an.</translation></message>
<message><source>'{name}' is a grid of the type {kind} with the bands {bands}. Only shifts of longitude and latitude or of heights can be applied. Choose such a grid.</source>
    <translation>'{name}' ist ein Gitter vom Typ {kind} mit den Kanälen {bands}. Anwenden lassen sich nur Verschiebungen von Länge und Breite oder von Höhen. Wählen Sie ein solches Gitter.</translation></message>
<message><source>'{name}' is defined with the interpolation '{method}'. Choose that one to get the official result.</source>
    <translation>'{name}' ist mit der Interpolation '{method}' definiert. Wählen Sie diese, um das amtliche Ergebnis zu erhalten.</translation></message>
<message><source>'{name}' is in colour, and its luminance is used.</source>
    <translation>'{name}' ist farbig; verwendet wird die Luminanz.</translation></message>
<message><source>'{name}' is in its own pixels: dx is taken to the right, and dy upwards.</source>
    <translation>'{name}' liegt in seinen eigenen Pixeln vor: dx zählt nach rechts und dy nach oben.</translation></message>
<message><source>'{name}' is not georeferenced: dx is in pixels to the right, and dy in pixels upwards.</source>
    <translation>'{name}' ist nicht georeferenziert: dx steht in Pixeln nach rechts und dy in Pixeln nach oben.</translation></message>
<message><source>'{name}' is placed by control points and not by a grid. Warp it first.</source>
    <translation>'{name}' ist über Passpunkte und nicht über ein Gitter verortet. Entzerren Sie das Raster zuerst.</translation></message>
<message><source>'{name}' is resampled to the grid of '{other}'.</source>
    <translation>'{name}' wird auf das Gitter von '{other}' neu abgetastet.</translation></message>
<message><source>'{name}' is taken to hold map units, which in its CRS are not lengths on the ground. If it holds metres on the ground, give its bands the unit m.</source>
    <translation>Für '{name}' werden Karteneinheiten angenommen, die in seinem KBS keine Längen im Gelände sind. Enthält es Meter im Gelände, geben Sie seinen Kanälen die Einheit m.</translation></message>
<message><source>'{name}' is {value}. Choose one of: {options}.</source>
    <translation>'{name}' ist {value}. Wählen Sie aus: {options}.</translation></message>
<message><source>'{name}' must be a finite number above zero, not {value!r}.</source>
    <translation>'{name}' muss eine endliche Zahl über null sein, nicht {value!r}.</translation></message>
<message><source>'{name}' must be a finite number that is not negative, not {value!r}.</source>
    <translation>'{name}' muss eine endliche, nicht negative Zahl sein, nicht {value!r}.</translation></message>
<message><source>'{name}' must be a length of 0 or more metres.</source>
    <translation>'{name}' muss eine Länge von 0 oder mehr Metern sein.</translation></message>
<message><source>'{name}' must be above 0.</source>
    <translation>'{name}' muss größer als 0 sein.</translation></message>
<message><source>'{name}' must hold real numbers, in rows of equal length.</source>
    <translation>'{name}' muss reelle Zahlen in gleich langen Zeilen enthalten.</translation></message>
<message><source>'{name}' states no unit, and is taken to hold {kind}. As displacements its AEE is {displaced:.4f} pixels, and as velocities {per_time:.4f}. Give its bands a unit.</source>
    <translation>'{name}' nennt keine Einheit, und es werden {kind} angenommen. Als Verschiebungen ist sein AEE {displaced:.4f} Pixel, als Geschwindigkeiten {per_time:.4f}. Geben Sie seinen Kanälen eine Einheit.</translation></message>
<message><source>'{name}', band {band}: cells of {codes} stand apart from the rest, and are taken to mean that there is no value.</source>
    <translation>'{name}', Kanal {band}: Zellen mit {codes} heben sich von den übrigen ab und gelten als Zellen ohne Wert.</translation></message>
<message><source>'{name}': coordinates or heights such as {code:.10g} stand apart from the rest, and are taken to mean that there is no value: {names}</source>
    <translation>'{name}': Koordinaten oder Höhen wie {code:.10g} liegen abseits der übrigen und gelten als fehlende Werte: {names}</translation></message>
<message><source>'{path}' cannot be opened as a raster. Check the file.</source>
    <translation>'{path}' lässt sich nicht als Raster öffnen. Prüfen Sie die Datei.</translation></message>
<message><source>'{path}' cannot be replaced, because it is open in another program or protected. Close it there, or choose another name.</source>
    <translation>'{path}' lässt sich nicht ersetzen, weil die Datei in einem anderen Programm geöffnet oder geschützt ist. Schließen Sie sie dort, oder wählen Sie einen anderen Namen.</translation></message>
<message><source>'{path}' claims {columns} by {rows} pixels, which does not fit its {size:,} bytes. Copy or export it again.</source>
    <translation>'{path}' nennt {columns} mal {rows} Pixel, was nicht zu ihren {size:,} Bytes passt. Kopieren oder exportieren Sie die Datei erneut.</translation></message>
<message><source>'{path}' could not be written: {cause}. Free some disk space.</source>
    <translation>'{path}' konnte nicht geschrieben werden: {cause}. Geben Sie Speicherplatz frei.</translation></message>
<message><source>'{path}' could not be written: {cause}. Try another file or another format.</source>
    <translation>'{path}' konnte nicht geschrieben werden: {cause}. Versuchen Sie eine andere Datei oder ein anderes Format.</translation></message>
<message><source>'{path}' has a missing or damaged attribute: {cause}. Write it again with MintPy.</source>
    <translation>In '{path}' fehlt ein Attribut oder ist beschädigt: {cause}. Schreiben Sie die Datei mit MintPy neu.</translation></message>
<message><source>'{path}' has no dataset 'velocity'. Give MintPy's velocity.h5.</source>
    <translation>'{path}' enthält keinen Datensatz 'velocity'. Geben Sie die velocity.h5 von MintPy an.</translation></message>
<message><source>'{path}' has no extension of a mesh format. Use one of {suffixes}.</source>
    <translation>'{path}' hat keine Dateiendung eines Netzformats. Verwenden Sie eine von {suffixes}.</translation></message>
<message><source>'{path}' has {columns} by {rows} pixels, but '{name}' has {own_columns} by {own_rows}. Give the truth of the same images.</source>
    <translation>'{path}' hat {columns} mal {rows} Pixel, '{name}' aber {own_columns} mal {own_rows}. Geben Sie die wahre Bewegung derselben Bilder an.</translation></message>
<message><source>'{path}' holds tiles that GeoSpline did not write. Choose an empty folder.</source>
    <translation>'{path}' enthält Kacheln, die nicht von GeoSpline stammen. Wählen Sie einen leeren Ordner.</translation></message>
<message><source>'{path}' is no .tif, so it is not written as a COG.</source>
    <translation>'{path}' ist keine .tif-Datei und wird daher nicht als COG geschrieben.</translation></message>
<message><source>'{path}' is not a .flo file: it does not start with PIEH and a size. Check that it is complete and was written little-endian.</source>
    <translation>'{path}' ist keine .flo-Datei: Sie beginnt nicht mit PIEH und einer Größe. Prüfen Sie, ob sie vollständig ist und als Little Endian geschrieben wurde.</translation></message>
<message><source>'{path}' is not geocoded. Run MintPy's geocode.py on it and on its geometry file.</source>
    <translation>'{path}' ist nicht geokodiert. Wenden Sie geocode.py von MintPy auf diese Datei und ihre Geometriedatei an.</translation></message>
<message><source>'{path}' needs {needed:,.1f} MB, but its disk has {free:,.1f} MB free. Use larger cells, a smaller extent or another disk.</source>
    <translation>'{path}' benötigt {needed:,.1f} MB, auf dem Laufwerk sind aber nur {free:,.1f} MB frei. Wählen Sie größere Zellen, eine kleinere Ausdehnung oder ein anderes Laufwerk.</translation></message>
<message><source>'{path}' was not written to its end. Check the disk.</source>
    <translation>'{path}' wurde nicht bis zum Ende geschrieben. Prüfen Sie den Datenträger.</translation></message>
<message><source>'{path}': the format '.{extension}' cannot hold {count} band(s) of type {type}. Use .tif.</source>
    <translation>'{path}': Das Format '.{extension}' kann {count} Kanal/Kanäle vom Typ {type} nicht speichern. Verwenden Sie .tif.</translation></message>
<message><source>'{placed}' is georeferenced, '{plain}' is not, and their sizes differ. Georeference both.</source>
    <translation>'{placed}' ist georeferenziert, '{plain}' nicht, und ihre Größen sind verschieden. Georeferenzieren Sie beide.</translation></message>
<message><source>'{plain}' is not georeferenced. It is taken to match '{placed}' pixel by pixel.</source>
    <translation>'{plain}' ist nicht georeferenziert. Es wird angenommen, dass es Pixel für Pixel auf '{placed}' passt.</translation></message>
<message><source>'{source}' has no station with a position and an east and north velocity. Check its columns, and any selection or filter.</source>
    <translation>'{source}' hat keine Station mit Position sowie Ost- und Nordgeschwindigkeit. Prüfen Sie die Spalten und gegebenenfalls Auswahl und Filter.</translation></message>
<message><source>'{text}' can mean {small} or {large}. Write the numbers with a decimal point and without thousands marks.</source>
    <translation>'{text}' kann {small} oder {large} bedeuten. Schreiben Sie die Zahlen mit Dezimalpunkt und ohne Tausendertrennzeichen.</translation></message>
<message><source>'{text}' is not a number. Correct it or leave it empty.</source>
    <translation>'{text}' ist keine Zahl. Berichtigen Sie den Wert, oder lassen Sie ihn leer.</translation></message>
<message><source>'{text}' is too large a number. Correct it.</source>
    <translation>'{text}' ist eine zu große Zahl. Berichtigen Sie sie.</translation></message>
<message><source>'{unit}' is no unit of velocity. Write m/y.</source>
    <translation>'{unit}' ist keine Geschwindigkeitseinheit. Schreiben Sie m/y.</translation></message>
<message><source>-1 leaves east and north uncoupled, 0.5 is elastic, and 1 is incompressible.</source>
    <translation>-1 lässt Ost und Nord ungekoppelt, 0,5 ist elastisch und 1 inkompressibel.</translation></message>
<message><source>0 creeps. Where it is empty, the depth and any creep are estimated.</source>
    <translation>0 heißt Kriechen. Wo das Feld leer ist, werden die Tiefe und ein etwaiges Kriechen geschätzt.</translation></message>
<message><source>0 passes through every point, and about 1 smooths over a few neighbours. Empty: chosen by cross-validation and logged.</source>
    <translation>0 geht durch jeden Punkt, und etwa 1 glättet über einige Nachbarn. Leer: durch Kreuzvalidierung gewählt und protokolliert.</translation></message>
<message><source>0.5</source>
    <translation>0,5</translation></message>
<message><source>1 / variance, for the transformation. Empty: the field weight, if there is one.</source>
    <translation>1 / Varianz, für die Transformation. Leer: das Feld weight, falls vorhanden.</translation></message>
<message><source>1 is the published method; more follow a smooth field more closely. Empty: 1 with given levels or a threshold, else chosen by cross-validation.</source>
    <translation>1 ist die veröffentlichte Methode; mehr Durchgänge folgen einem glatten Feld genauer. Leer: 1, wenn Stufen oder ein Schwellenwert angegeben sind, sonst durch Kreuzvalidierung gewählt.</translation></message>
<message><source>1 {unit} is drawn {scale:g} {length} long</source>
    <translation>1 {unit} wird {scale:g} {length} lang gezeichnet</translation></message>
<message><source>95 % error ellipse</source>
    <translation>95-%-Fehlerellipse</translation></message>
<message><source>A Bernese station has a name and three numbers. Correct the line.</source>
    <translation>Eine Bernese-Station hat einen Namen und drei Zahlen. Korrigieren Sie die Zeile.</translation></message>
<message><source>A GLOBK velocity has 12 numbers and a name, but there are {found} values. Correct the line or choose another format.</source>
    <translation>Eine GLOBK-Geschwindigkeit besteht aus 12 Zahlen und einem Namen, hier stehen aber {found} Werte. Berichtigen Sie die Zeile, oder wählen Sie ein anderes Format.</translation></message>
<message><source>A GeoTIFF with which +proj=deformation moves coordinates to another epoch.</source>
    <translation>Ein GeoTIFF, mit dem +proj=deformation Koordinaten in eine andere Epoche überführt.</translation></message>
<message><source>A bar of a cross is {scale:g} m long for each nanostrain/yr.</source>
    <translation>Ein Balken eines Kreuzes ist je Nanostrain/a {scale:g} m lang.</translation></message>
<message><source>A cell size of {cell:g} gives {columns:,.0f} by {rows:,.0f} cells. The limit is {most:,} cells, and {across:,} on a side. Use larger cells or a smaller extent.</source>
    <translation>Die Zellgröße {cell:g} ergibt {columns:,.0f} mal {rows:,.0f} Zellen. Die Grenze liegt bei {most:,} Zellen und {across:,} je Seite. Wählen Sie größere Zellen oder eine kleinere Ausdehnung.</translation></message>
<message><source>A cell size of {cell:g} is larger than the whole extent of {width:g} by {height:g}. Give it in the units of the output's CRS, which may be degrees.</source>
    <translation>Die Zellgröße {cell:g} ist größer als die ganze Ausdehnung von {width:g} mal {height:g}. Geben Sie sie in den Einheiten des Ausgabe-KBS an, gegebenenfalls in Grad.</translation></message>
<message><source>A component of the unit vector from the ground to the satellite.</source>
    <translation>Eine Komponente des Einheitsvektors vom Boden zum Satelliten.</translation></message>
<message><source>A correction grid needs two cells or more each way. Use smaller cells.</source>
    <translation>Ein Korrekturgitter braucht in jeder Richtung mindestens zwei Zellen. Verwenden Sie kleinere Zellen.</translation></message>
<message><source>A creation option was not used: {cause}</source>
    <translation>Eine Erstellungsoption wurde nicht verwendet: {cause}</translation></message>
<message><source>A fault needs two or more finite positions in 'lon' and 'lat'.</source>
    <translation>Eine Verwerfung braucht mindestens zwei endliche Positionen in 'lon' und 'lat'.</translation></message>
<message><source>A file could not be read or written: {cause}. Check its path and its permissions, and close it in other programs.</source>
    <translation>Eine Datei konnte nicht gelesen oder geschrieben werden: {cause}. Prüfen Sie Pfad und Zugriffsrechte, und schließen Sie sie in anderen Programmen.</translation></message>
<message><source>A file could not be written: {cause}. Free some disk space.</source>
    <translation>Eine Datei konnte nicht geschrieben werden: {cause}. Geben Sie Speicherplatz frei.</translation></message>
<message><source>A file made by thinning a DEM.</source>
    <translation>Eine Datei aus der Ausdünnung eines DGM.</translation></message>
<message><source>A fill value that the files do not declare, such as 0 round a satellite scene.</source>
    <translation>Ein Füllwert, den die Dateien nicht ausweisen, etwa 0 rund um eine Satellitenszene.</translation></message>
<message><source>A fixed grid does not keep the tolerance of {tolerance:g}: cells are up to {largest:.4g} off. Leave the patch size empty for a guaranteed bound.</source>
    <translation>Ein festes Gitter hält die Toleranz von {tolerance:g} nicht ein: Zellen weichen um bis zu {largest:.4g} ab. Lassen Sie die Patch-Größe leer, um eine garantierte Schranke zu erhalten.</translation></message>
<message><source>A geometry is damaged or of an unknown type. Repair the layer.</source>
    <translation>Eine Geometrie ist beschädigt oder von unbekanntem Typ. Reparieren Sie den Layer.</translation></message>
<message><source>A grid in degrees without a CRS is taken to be in WGS 84.</source>
    <translation>Für ein Gitter in Grad ohne KBS wird WGS 84 angenommen.</translation></message>
<message><source>A list of names, latitudes and longitudes, for a velocity file without positions, such as MIDAS with 24 columns. For Bernese it is the CRD file.</source>
    <translation>Eine Liste mit Namen, Breiten und Längen für eine Geschwindigkeitsdatei ohne Positionen, etwa MIDAS mit 24 Spalten. Für Bernese ist es die CRD-Datei.</translation></message>
<message><source>A node needs two or four numbers, with decimal points. Check the file.</source>
    <translation>Ein Knoten braucht zwei oder vier Zahlen mit Dezimalpunkt. Prüfen Sie die Datei.</translation></message>
<message><source>A number, a field, a band ('band 2'), a layer, or a file beside the velocity raster (* is a wildcard). Give one for all tracks, or one for each, separated by semicolons. Empty: recognised from usual names, and logged.</source>
    <translation>Eine Zahl, ein Feld, ein Kanal ('band 2'), ein Layer oder eine Datei neben dem Geschwindigkeitsraster (* ist ein Platzhalter). Geben Sie einen Eintrag für alle Tracks an oder je einen, durch Semikolons getrennt. Leer: an üblichen Namen erkannt und protokolliert.</translation></message>
<message><source>A passpoint fails above 1. With fewer than {least} passpoints this is its residual, studentised by a fit without it, over the critical value of an F test at 1 % for the whole set. With more, it is its leave-one-out error over a limit of seven times the median error of its neighbours (ten times for heights). That limit is higher in gaps and where residuals change fast, and lower for a passpoint that fails the F test.</source>
    <translation>Über 1 besteht ein Passpunkt nicht. Bei weniger als {least} Passpunkten ist dies seine Restklaffung, studentisiert mit einer Ausgleichung ohne ihn, geteilt durch den kritischen Wert eines F-Tests mit 1 % für den ganzen Satz. Bei mehr ist es sein Kreuzvalidierungsfehler, geteilt durch eine Grenze vom Siebenfachen des Medianfehlers seiner Nachbarn (bei Höhen vom Zehnfachen). Diese Grenze ist in Lücken und bei rasch wechselnden Restklaffungen höher, und niedriger für einen Passpunkt, der den F-Test nicht besteht.</translation></message>
<message><source>A passpoint with 0 or 'no' here only serves as a check. Empty: the field enable, if there is one.</source>
    <translation>Ein Passpunkt mit 0 oder 'nein' dient nur zur Kontrolle. Leer: das Feld enable, falls vorhanden.</translation></message>
<message><source>A peak is the highest cell of the DEM within {radius} rows and columns, and stands more than the tolerance above the lowest one there. Cells next to an edge or a void are left out. A negative error means that the peak was lowered.</source>
    <translation>Ein Gipfel ist die höchste Zelle des DGM im Umkreis von {radius} Zeilen und Spalten und überragt die tiefste dort um mehr als die Toleranz. Zellen am Rand oder neben einer Datenlücke zählen nicht. Ein negativer Fehler bedeutet, dass der Gipfel niedriger wurde.</translation></message>
<message><source>A picture in the usual flow colours: hue for the direction and saturation for the speed.</source>
    <translation>Ein Bild in den üblichen Flussfarben: der Farbton für die Richtung, die Sättigung für den Betrag.</translation></message>
<message><source>A pixel is left out where it is 0 or empty.</source>
    <translation>Ein Pixel wird weggelassen, wo sie 0 oder leer ist.</translation></message>
<message><source>A plot of each profile.</source>
    <translation>Ein Diagramm jedes Profils.</translation></message>
<message><source>A point at each target, with its residual, its leave-one-out error and its flags.</source>
    <translation>Ein Punkt an jedem Ziel, mit Restklaffung, Kreuzvalidierungsfehler und Vermerken.</translation></message>
<message><source>A pole needs its longitude, its latitude and its rate. Give all three.</source>
    <translation>Ein Pol braucht Länge, Breite und Drehrate. Geben Sie alle drei an.</translation></message>
<message><source>A polygon for each patch, with its level, its size in cells, its largest error and its 16 Bézier control heights.</source>
    <translation>Ein Polygon je Patch, mit Stufe, Größe in Zellen, größtem Fehler und den 16 Bézier-Kontrollhöhen.</translation></message>
<message><source>A positive line-of-sight velocity is</source>
    <translation>Eine positive Geschwindigkeit in Blickrichtung weist</translation></message>
<message><source>A raster file with any number and type of bands, georeferenced or not.</source>
    <translation>Eine Rasterdatei mit beliebig vielen Kanälen jedes Typs, mit oder ohne Georeferenzierung.</translation></message>
<message><source>A raster of heights, in any CRS on the Earth.</source>
    <translation>Ein Höhenraster in einem beliebigen KBS auf der Erde.</translation></message>
<message><source>A raster of heights, in any CRS or none.</source>
    <translation>Ein Höhenraster, in beliebigem KBS oder ohne KBS.</translation></message>
<message><source>A raster with the bands dx, dy and optionally dz, an NTv2 file (.gsb, .gsa), a PROJ grid (.tif) or a tinshift file (.json). The file may be zipped.</source>
    <translation>Ein Raster mit den Kanälen dx, dy und wahlweise dz, eine NTv2-Datei (.gsb, .gsa), ein PROJ-Gitter (.tif) oder eine tinshift-Datei (.json). Die Datei darf gezippt sein.</translation></message>
<message><source>A residual is a station's velocity minus the field's. The leave-one-out error is the same for the field without that station, and so shows how well the field predicts. {share:.1%} of its east and north components lie within their 95 % interval. The method's settings come from all stations, which makes these errors somewhat too small; 'Compare methods' gives errors without that advantage.</source>
    <translation>Ein Residuum ist die Geschwindigkeit einer Station minus die des Feldes. Der Kreuzvalidierungsfehler ist dasselbe für das Feld ohne diese Station und zeigt so, wie gut das Feld prädiziert. {share:.1%} seiner Ost- und Nordkomponenten liegen in ihrem 95-%-Intervall. Die Einstellungen der Methode stammen aus allen Stationen, wodurch diese Fehler etwas zu klein ausfallen; 'Methoden vergleichen' liefert Fehler ohne diesen Vorteil.</translation></message>
<message><source>A resolution of {size:g} m gives more than {most:,} cells, over the whole area or summed over the tracks. Give a coarser one, in metres, or a smaller extent.</source>
    <translation>Eine Auflösung von {size:g} m ergibt mehr als {most:,} Zellen, über das ganze Gebiet oder über die Tracks summiert. Geben Sie eine gröbere in Metern oder eine kleinere Ausdehnung an.</translation></message>
<message><source>A resolution of {size:g} m leaves fewer than four cells across the tracks. Give a finer one.</source>
    <translation>Eine Auflösung von {size:g} m lässt weniger als vier Zellen quer über die Tracks. Geben Sie eine feinere an.</translation></message>
<message><source>A result of Optical flow, or any raster of dx and dy, east and north. They are in map units unless the bands state a unit.</source>
    <translation>Ein Ergebnis von Optischer Fluss oder ein anderes Raster mit dx und dy nach Osten und Norden. Sie gelten als Karteneinheiten, wenn die Kanäle keine Einheit nennen.</translation></message>
<message><source>A rotation needs at least two stable stations at different places.</source>
    <translation>Eine Rotation braucht mindestens zwei stabile Stationen an verschiedenen Orten.</translation></message>
<message><source>A rotation needs at least two stations at different places.</source>
    <translation>Eine Rotation braucht mindestens zwei Stationen an verschiedenen Orten.</translation></message>
<message><source>A rotation of {rate:.4f}°/Myr about longitude {lon:.2f}°, latitude {lat:.2f}° was removed before the fit. It is part of the velocities and of the rotation rate, and causes no strain.</source>
    <translation>Vor der Anpassung wurde eine Rotation von {rate:.4f}°/Ma um Länge {lon:.2f}°, Breite {lat:.2f}° abgezogen. Sie ist in den Geschwindigkeiten und der Drehrate enthalten und verursacht keine Dehnung.</translation></message>
<message><source>A row for each place on the line and each station of the swath, told apart by kind. Distances are in km, velocities in mm/yr, strain in nanostrain/yr.</source>
    <translation>Eine Zeile für jeden Ort auf der Linie und jede Station des Streifens, unterschieden durch kind. Entfernungen in km, Geschwindigkeiten in mm/a, Dehnung in Nanostrain/a.</translation></message>
<message><source>A scheduler needs Dask in the Python of QGIS. Install it with 'python -m pip install distributed', or leave the scheduler empty.</source>
    <translation>Ein Scheduler braucht Dask im Python von QGIS. Installieren Sie es mit 'python -m pip install distributed', oder lassen Sie den Scheduler leer.</translation></message>
<message><source>A shapefile cuts field names to ten letters: {names}. A GeoPackage keeps them.</source>
    <translation>Ein Shapefile kürzt Feldnamen auf zehn Zeichen: {names}. Ein GeoPackage behält sie.</translation></message>
<message><source>A shapefile cuts texts to 254 bytes, here in: {names}. A GeoPackage keeps them.</source>
    <translation>Ein Shapefile kürzt Texte auf 254 Bytes, hier in: {names}. Ein GeoPackage erhält sie.</translation></message>
<message><source>A spline cannot break at an outline, so the moving area is ignored.</source>
    <translation>Ein Spline kann an einem Umriss nicht abreißen, daher wird das bewegte Gebiet ignoriert.</translation></message>
<message><source>A station determines the motion within {reach:,.0f} m.</source>
    <translation>Eine Station bestimmt die Bewegung im Umkreis von {reach:,.0f} m.</translation></message>
<message><source>A surface needs at least 3 points, but the layer '{layer}' has {count} with a position and a value in '{field}'. Check the field, the selection and the CRS.</source>
    <translation>Eine Fläche braucht mindestens 3 Punkte, aber der Layer '{layer}' hat {count} mit einer Lage und einem Wert in '{field}'. Prüfen Sie das Feld, die Auswahl und das KBS.</translation></message>
<message><source>A surface needs at least 3 points, but there are {count}.</source>
    <translation>Eine Fläche braucht mindestens 3 Punkte, es sind aber {count}.</translation></message>
<message><source>A surface needs at least one point with a value.</source>
    <translation>Eine Fläche braucht mindestens einen Punkt mit einem Wert.</translation></message>
<message><source>A table for each layer, in the CRS of the targets.</source>
    <translation>Eine Tabelle je Layer, im KBS der Ziele.</translation></message>
<message><source>A table without a header has the columns name (optional), source x, source y, target x, target y. A list has name, x, y and optionally a height.</source>
    <translation>Eine Tabelle ohne Kopfzeile hat die Spalten Name (wahlweise), Rechts- und Hochwert der Ausgangslage, Rechts- und Hochwert des Ziels. Eine Liste hat Name, Rechtswert, Hochwert und wahlweise eine Höhe.</translation></message>
<message><source>A task failed on the cluster: {cause}. See the workers' logs; they may lack memory.</source>
    <translation>Eine Aufgabe ist im Cluster fehlgeschlagen: {cause}. Sehen Sie in die Protokolle der Worker; vielleicht fehlt ihnen Arbeitsspeicher.</translation></message>
<message><source>A text file in any usual encoding and with any separator, which may be gzipped, or a workbook (.xlsx, .xls, .ods).</source>
    <translation>Eine Textdatei in jeder üblichen Kodierung und mit beliebigem Trennzeichen, auch mit gzip gepackt, oder eine Arbeitsmappe (.xlsx, .xls, .ods).</translation></message>
<message><source>A tile holds heights from {low:.6g} to {high:.6g} m, and the format has only 32,768 steps for them. Raise the tolerance by a factor of {factor:g}.</source>
    <translation>Eine Kachel enthält Höhen von {low:.6g} bis {high:.6g} m, und das Format hat dafür nur 32 768 Stufen. Erhöhen Sie die Toleranz um den Faktor {factor:g}.</translation></message>
<message><source>A track determines the motion within {reach:,.0f} m of its data.</source>
    <translation>Ein Track bestimmt die Bewegung bis {reach:,.0f} m um seine Daten.</translation></message>
<message><source>A track is the field along its look vector, plus an offset at its centre, plus a tilt for every 100 km from there. All figures are in mm/yr.</source>
    <translation>Ein Track ist das Feld entlang seines Blickvektors, plus ein Versatz in seiner Mitte, plus eine Neigung je 100 km von dort. Alle Werte sind in mm/a.</translation></message>
<message><source>A velocity field needs at least 3 stations at different places, but there are {count}.</source>
    <translation>Ein Geschwindigkeitsfeld braucht mindestens 3 Stationen an verschiedenen Orten, es sind aber {count}.</translation></message>
<message><source>A vertex that lies on another edge or arc is put into it, so that no gap or overlap opens. This holds all features in memory.</source>
    <translation>Ein Stützpunkt, der auf einer anderen Kante oder einem Bogen liegt, wird dort eingefügt, damit weder Lücke noch Überlappung entsteht. Dafür werden alle Objekte im Speicher gehalten.</translation></message>
<message><source>A word of this GSI line is cut or damaged. Correct it.</source>
    <translation>Ein Wort dieser GSI-Zeile ist abgeschnitten oder beschädigt. Korrigieren Sie es.</translation></message>
<message><source>A worker with another version of GeoSpline has joined. Remove it.</source>
    <translation>Ein Worker mit einer anderen Version von GeoSpline ist hinzugekommen. Entfernen Sie ihn.</translation></message>
<message><source>ADD_SHIFTS is ignored, since editing in place adds no fields.</source>
    <translation>ADD_SHIFTS wird ignoriert, da das Bearbeiten vor Ort keine Felder anfügt.</translation></message>
<message><source>AE is {ae:.4f} radians and AEE {aee:.4f} pixels, over {count:,} of {total:,} pixels.</source>
    <translation>AE beträgt {ae:.4f} im Bogenmaß und AEE {aee:.4f} Pixel, über {count:,} von {total:,} Pixeln.</translation></message>
<message><source>ANGLE_FIELDS: no layer has the field '{field}'. Choose among: {fields}.</source>
    <translation>ANGLE_FIELDS: Kein Layer hat das Feld '{field}'. Wählen Sie unter: {fields}.</translation></message>
<message><source>About the number of stations that count at each place. More smooth more. Empty: chosen by cross-validation and logged.</source>
    <translation>Etwa die Zahl der Stationen, die an jedem Ort zählen. Mehr glätten stärker. Leer: durch Kreuzvalidierung gewählt und protokolliert.</translation></message>
<message><source>Accuracy</source>
    <translation>Genauigkeit</translation></message>
<message><source>Accuracy of the heights</source>
    <translation>Genauigkeit der Höhen</translation></message>
<message><source>Across a line of passpoints, only their noise sets the transformation '{kind}'. Choose Helmert.</source>
    <translation>Quer zu einer Linie von Passpunkten bestimmt allein deren Rauschen die Transformation '{kind}'. Wählen Sie Helmert.</translation></message>
<message><source>Adaptive collocation</source>
    <translation>Adaptive Kollokation</translation></message>
<message><source>Adaptive collocation: typical length {length:,.10g}, signal {signal:.3g} and nugget {nugget:.3g}, all varying from place to place. Points with less than a quarter of their weight: {count}. The same input always gives the same fit.</source>
    <translation>Adaptive Kollokation: typische Länge {length:,.10g}, Signal {signal:.3g} und Nugget {nugget:.3g}, alle von Ort zu Ort verschieden. Punkte mit weniger als einem Viertel ihres Gewichts: {count}. Dieselbe Eingabe ergibt stets dieselbe Anpassung.</translation></message>
<message><source>Add aspect</source>
    <translation>Exposition hinzufügen</translation></message>
<message><source>Add slope</source>
    <translation>Neigung hinzufügen</translation></message>
<message><source>Add the shifts as fields</source>
    <translation>Verschiebungen als Felder anfügen</translation></message>
<message><source>Adds a band with the downhill direction, in degrees clockwise from the map's north. Level ground has none.</source>
    <translation>Fügt einen Kanal mit der Fallrichtung hinzu, in Grad im Uhrzeigersinn ab Gitternord. Ebenes Gelände hat keine.</translation></message>
<message><source>Adds a band with the slope in degrees.</source>
    <translation>Fügt einen Kanal mit der Neigung in Grad hinzu.</translation></message>
<message><source>Adds a second band with the prediction error. It takes longer.</source>
    <translation>Fügt einen zweiten Kanal mit dem Prädiktionsfehler hinzu. Das dauert länger.</translation></message>
<message><source>Adds dx, dy and, with heights, dz: each point's new minus old coordinates.</source>
    <translation>Fügt dx, dy und bei Höhen dz an: die neuen minus die alten Koordinaten jedes Punkts.</translation></message>
<message><source>Adds the standard deviation of every result, named sigma_…. It takes longer.</source>
    <translation>Ergänzt zu jedem Ergebnis die Standardabweichung, benannt als sigma_…. Das dauert länger.</translation></message>
<message><source>Adds vertices until straight segments follow the correction to within this length, in target units (metres for degrees). Empty or 0: adds none.</source>
    <translation>Fügt Stützpunkte hinzu, bis gerade Segmente der Korrektur auf diese Länge genau folgen, in Zieleinheiten (bei Grad in Metern). Leer oder 0: fügt keine hinzu.</translation></message>
<message><source>Affine</source>
    <translation>Affin</translation></message>
<message><source>Affine (six parameters)</source>
    <translation>Affin (sechs Parameter)</translation></message>
<message><source>Affine also removes a rotation, scale or shear between the images. It needs stable ground on all sides.</source>
    <translation>Affin entfernt auch Drehung, Maßstab und Scherung zwischen den Bildern. Dazu ist stabiles Gelände auf allen Seiten nötig.</translation></message>
<message><source>After</source>
    <translation>Nachher</translation></message>
<message><source>After {levels} levels the largest deviation is still {deviation:.4g}, above the threshold of {threshold:g}. Points close together may have different values.</source>
    <translation>Nach {levels} Stufen beträgt die größte Abweichung noch {deviation:.4g} und liegt über dem Schwellenwert {threshold:g}. Nahe beieinander liegende Punkte haben vielleicht verschiedene Werte.</translation></message>
<message><source>Against the DEM (total)</source>
    <translation>Gegenüber dem DGM (gesamt)</translation></message>
<message><source>Against the patches</source>
    <translation>Gegenüber den Patches</translation></message>
<message><source>All files (*)</source>
    <translation>Alle Dateien (*)</translation></message>
<message><source>All gradients are parallel, or lie in one plane, so motion along ({direction}) cannot be seen. Add points whose gradients point that way.</source>
    <translation>Alle Gradienten sind parallel oder liegen in einer Ebene, daher ist eine Bewegung entlang ({direction}) nicht erkennbar. Fügen Sie Punkte hinzu, deren Gradienten in diese Richtung zeigen.</translation></message>
<message><source>All passpoints lie on one line, so they do not define an affine transformation. Add a passpoint to the side of that line, or choose Helmert.</source>
    <translation>Alle Passpunkte liegen auf einer Geraden und bestimmen daher keine Affintransformation. Fügen Sie einen Passpunkt seitlich dieser Geraden hinzu, oder wählen Sie Helmert.</translation></message>
<message><source>All pixels lie within a metre of each other. Check the tracks' CRS.</source>
    <translation>Alle Pixel liegen innerhalb eines Meters. Prüfen Sie das KBS der Tracks.</translation></message>
<message><source>All points lie on one line, so they do not define a surface. Add points to the side of that line.</source>
    <translation>Alle Punkte liegen auf einer Geraden und bestimmen daher keine Fläche. Fügen Sie Punkte abseits dieser Geraden hinzu.</translation></message>
<message><source>All source heights are 0, so the whole target height counts as a change.</source>
    <translation>Alle Ausgangshöhen sind 0. Die ganze Zielhöhe gilt daher als Änderung.</translation></message>
<message><source>All stations lie on one line, so the field across that line is unknown. Add stations to the side of it.</source>
    <translation>Alle Stationen liegen auf einer Linie, daher ist das Feld quer dazu unbekannt. Ergänzen Sie Stationen seitlich der Linie.</translation></message>
<message><source>All target heights are 0, so heights are not corrected.</source>
    <translation>Alle Zielhöhen sind 0. Die Höhen werden daher nicht korrigiert.</translation></message>
<message><source>All targets lie on one line, so the transformation would flatten the plane. Check the fields of the target coordinates.</source>
    <translation>Alle Zielpunkte liegen auf einer Geraden, sodass die Transformation die Ebene zusammendrücken würde. Prüfen Sie die Felder der Zielkoordinaten.</translation></message>
<message><source>An NTv2 file cannot hold the correction of heights. Leave NTV2 empty.</source>
    <translation>Eine NTv2-Datei kann keine Höhenkorrektur aufnehmen. Lassen Sie NTV2 leer.</translation></message>
<message><source>An SSC solution has a line with a position and its sigmas, and then one with a velocity and its sigmas. Complete it.</source>
    <translation>Eine SSC-Lösung hat eine Zeile mit der Position und ihren Sigmas und danach eine mit der Geschwindigkeit und ihren Sigmas. Vervollständigen Sie sie.</translation></message>
<message><source>An affine fit needs STABLE_GROUND. Give polygons, or choose Shift.</source>
    <translation>Eine affine Anpassung braucht STABLE_GROUND. Geben Sie Polygone an, oder wählen Sie Verschiebung.</translation></message>
<message><source>An arrow is {scale:g} m long for each mm/yr.</source>
    <translation>Ein Pfeil ist je mm/a {scale:g} m lang.</translation></message>
<message><source>An expression that is true for the stations on the plate.</source>
    <translation>Ein Ausdruck, der für die Stationen auf der Platte wahr ist.</translation></message>
<message><source>An image or DEM. The result has its grid.</source>
    <translation>Ein Bild oder DGM. Das Ergebnis hat dessen Gitter.</translation></message>
<message><source>An origin rate of {rate} mm/yr is removed from east and north.</source>
    <translation>Eine Ursprungsrate von {rate} mm/a wird von Ost und Nord abgezogen.</translation></message>
<message><source>Angle fields</source>
    <translation>Winkelfelder</translation></message>
<message><source>Anticlockwise about the pole is positive. 1 mas/yr is 0.27778 °/Myr.</source>
    <translation>Gegen den Uhrzeigersinn um den Pol ist positiv. 1 mas/a sind 0,27778 °/Ma.</translation></message>
<message><source>Any CRS on the datum that the grid leads to. Empty: the one that the grid names, or else the layer's.</source>
    <translation>Ein beliebiges KBS auf dem Datum, zu dem das Gitter führt. Leer: das vom Gitter genannte, sonst das des Layers.</translation></message>
<message><source>Any direction</source>
    <translation>Beliebige Richtung</translation></message>
<message><source>Any geometry type, in a CRS on one of the grid's two datums.</source>
    <translation>Beliebiger Geometrietyp, in einem KBS auf dem Ausgangs- oder Zieldatum des Gitters.</translation></message>
<message><source>Any geometry type. A layer in another CRS than the passpoints is first transformed to theirs. Without a CRS its coordinates are taken as they are.</source>
    <translation>Jeder Geometrietyp. Ein Layer in einem anderen KBS als dem der Passpunkte wird zuerst in dieses transformiert. Ohne KBS werden seine Koordinaten unverändert übernommen.</translation></message>
<message><source>Apply correction grid</source>
    <translation>Korrekturgitter anwenden</translation></message>
<message><source>Apply in reverse</source>
    <translation>Rückwärts anwenden</translation></message>
<message><source>Areas</source>
    <translation>Flächen</translation></message>
<message><source>Areas are in m², from the coordinates, and on the ground where a CRS is not true to scale. Without a CRS a unit counts as one of the targets', or as a metre.</source>
    <translation>Die Flächen sind in m² aus den Koordinaten berechnet, und im Gelände, wo ein KBS nicht maßstabstreu ist. Ohne KBS gilt eine Einheit als die der Ziele oder als ein Meter.</translation></message>
<message><source>Arrow spacing in pixels</source>
    <translation>Pfeilabstand in Pixeln</translation></message>
<message><source>As in the file</source>
    <translation>Wie in der Datei</translation></message>
<message><source>As the NTv2 file, in the GeoTIFF form that PROJ ships. It holds heights too.</source>
    <translation>Wie die NTv2-Datei, in der GeoTIFF-Form, die PROJ ausliefert. Es enthält auch Höhen.</translation></message>
<message><source>As the product has it, or else mm/yr</source>
    <translation>Wie im Produkt, sonst mm/a</translation></message>
<message><source>Aspect</source>
    <translation>Exposition</translation></message>
<message><source>Assume horizontal only</source>
    <translation>Nur horizontal annehmen</translation></message>
<message><source>Assume vertical only</source>
    <translation>Nur vertikal annehmen</translation></message>
<message><source>At a tolerance of {tolerance:g}: about {patches:,} patches, {triangles:,} triangles and {file_size:,} bytes.</source>
    <translation>Bei der Toleranz {tolerance:g}: etwa {patches:,} Patches, {triangles:,} Dreiecke und {file_size:,} Bytes.</translation></message>
<message><source>At least six points, each standing for its pixel. If empty, they are placed for you.</source>
    <translation>Mindestens sechs Punkte, von denen jeder für sein Pixel steht. Ohne Angabe werden sie automatisch gesetzt.</translation></message>
<message><source>At least three points or vertices that are not on one straight line.</source>
    <translation>Mindestens drei Punkte oder Stützpunkte, die nicht auf einer Geraden liegen.</translation></message>
<message><source>At the stations, PROJ's bilinear interpolation misses the field by up to {error:.2g} mm/yr. Smaller cells lower that.</source>
    <translation>An den Stationen verfehlt die bilineare Interpolation von PROJ das Feld um bis zu {error:.2g} mm/a. Kleinere Zellen verringern das.</translation></message>
<message><source>At {count} sites, co-located stations disagree by far more than their sigmas ({names}). The sigmas of these sites were raised to match.</source>
    <translation>An {count} Standorten widersprechen sich die Stationen weit stärker, als ihre Standardabweichungen erlauben ({names}). Die Standardabweichungen dieser Standorte wurden entsprechend erhöht.</translation></message>
<message><source>At {count} stations the up velocity is exactly 0 and looks like a placeholder. They are used for east and north only.</source>
    <translation>An {count} Stationen ist die Vertikalgeschwindigkeit genau 0 und offenbar ein Platzhalter. Sie werden nur für Ost und Nord verwendet.</translation></message>
<message><source>Automatic</source>
    <translation>Automatisch</translation></message>
<message><source>Automatic chooses by cross-validation and gives outliers less weight. The multilevel B-spline is the fastest.</source>
    <translation>Die Automatik wählt durch Kreuzvalidierung und gewichtet Ausreißer geringer. Am schnellsten ist der Multilevel-B-Spline.</translation></message>
<message><source>Automatic takes the stable ground if it is given, else the stations, else the own zero of EGMS's calibrated tracks, else the mean over the tracks.</source>
    <translation>Automatisch nimmt das stabile Gelände, falls angegeben, sonst die Stationen, sonst den eigenen Nullpunkt kalibrierter EGMS-Tracks, sonst das Mittel über die Tracks.</translation></message>
<message><source>Away from the satellite</source>
    <translation>Vom Satelliten weg</translation></message>
<message><source>Azimuth of e1</source>
    <translation>Azimut von e1</translation></message>
<message><source>B-spline levels</source>
    <translation>B-Spline-Stufen</translation></message>
<message><source>B-spline: levels</source>
    <translation>B-Spline: Stufen</translation></message>
<message><source>B-spline: passes over each level</source>
    <translation>B-Spline: Durchgänge je Stufe</translation></message>
<message><source>B-spline: threshold</source>
    <translation>B-Spline: Schwellenwert</translation></message>
<message><source>Band</source>
    <translation>Kanal</translation></message>
<message><source>Band of the later image</source>
    <translation>Kanal des späteren Bildes</translation></message>
<message><source>Bands: exx, eyy, exy, e1, e2, azimuth, dilatation, max_shear, second_invariant, rotation, then their sigmas, the significance and the resolution in km.</source>
    <translation>Kanäle: exx, eyy, exy, e1, e2, azimuth, dilatation, max_shear, second_invariant, rotation, dann ihre Standardabweichungen, die Signifikanz und die Auflösung in km.</translation></message>
<message><source>Bands: ve, vn, vu, then their sigmas.</source>
    <translation>Kanäle: ve, vn, vu, dann ihre Standardabweichungen.</translation></message>
<message><source>Before</source>
    <translation>Vorher</translation></message>
<message><source>Best gradient in each cell of a grid</source>
    <translation>Stärkster Gradient in jeder Zelle eines Gitters</translation></message>
<message><source>Bicubic</source>
    <translation>Bikubisch</translation></message>
<message><source>Bilinear</source>
    <translation>Bilinear</translation></message>
<message><source>Binary glTF (*.glb)</source>
    <translation>Binäres glTF (*.glb)</translation></message>
<message><source>Biquadratic</source>
    <translation>Biquadratisch</translation></message>
<message><source>Bits per valid cell</source>
    <translation>Bits je gültiger Zelle</translation></message>
<message><source>Blocks, dimensions and leaders fall apart into lines and texts</source>
    <translation>Blöcke, Bemaßungen und Führungslinien zerfallen in Linien und Texte</translation></message>
<message><source>Blunder test</source>
    <translation>Test auf grobe Fehler</translation></message>
<message><source>By their names, these tracks are of the other pass than their look vectors: {names}. If the headings are swapped, east motion has the wrong sign.</source>
    <translation>Ihren Namen nach haben diese Tracks die andere Flugrichtung als ihre Blickvektoren: {names}. Sind die Flugrichtungen vertauscht, hat die Ostbewegung das falsche Vorzeichen.</translation></message>
<message><source>CAD surfaces</source>
    <translation>CAD-Flächen</translation></message>
<message><source>COLUMNS has {count} names, but {file} has {width} columns. Line {line} reads: {row}.</source>
    <translation>COLUMNS enthält {count} Namen, aber {file} hat {width} Spalten. Zeile {line} lautet: {row}.</translation></message>
<message><source>CRS of the targets</source>
    <translation>KBS der Ziele</translation></message>
<message><source>Cancel</source>
    <translation>Abbrechen</translation></message>
<message><source>Cancelled. No output was written.</source>
    <translation>Abgebrochen. Es wurde nichts geschrieben.</translation></message>
<message><source>Cartesian rotation rates (mas/yr)</source>
    <translation>Kartesische Rotationsraten (mas/a)</translation></message>
<message><source>Cauchy, r0²/(r0² + r²)</source>
    <translation>Cauchy, r0²/(r0² + r²)</translation></message>
<message><source>Cell size</source>
    <translation>Zellgröße</translation></message>
<message><source>Cell size: {cell:g} (chosen from the data).</source>
    <translation>Zellgröße: {cell:g} (aus den Daten gewählt).</translation></message>
<message><source>Cells farther than this from every point get no value. In metres, or in the layer's units if it has no CRS. 0 masks nothing. Empty: chosen from the spacing of the points and logged.</source>
    <translation>Zellen, die von jedem Punkt weiter entfernt sind, erhalten keinen Wert. In Metern, bei einem Layer ohne KBS in dessen Einheiten. 0 maskiert nichts. Leer: wird aus dem Punktabstand gewählt und protokolliert.</translation></message>
<message><source>Cells farther than {distance:,.0f} m from every station are masked.</source>
    <translation>Zellen, die von jeder Station mehr als {distance:,.0f} m entfernt sind, werden maskiert.</translation></message>
<message><source>Change</source>
    <translation>Änderung</translation></message>
<message><source>Change of height</source>
    <translation>Höhenänderung</translation></message>
<message><source>Choose one only if the file is not recognised, or is recognised wrongly.</source>
    <translation>Wählen Sie nur dann eines, wenn die Datei nicht oder falsch erkannt wird.</translation></message>
<message><source>Close pairs that disagree are kept as steps.</source>
    <translation>Nahe Paare, die sich widersprechen, bleiben als Stufen erhalten.</translation></message>
<message><source>Coarse to fine</source>
    <translation>Grob nach fein</translation></message>
<message><source>Collocation</source>
    <translation>Kollokation</translation></message>
<message><source>Collocation and elastic spline: length</source>
    <translation>Kollokation und elastischer Spline: Länge</translation></message>
<message><source>Collocation: covariance function</source>
    <translation>Kollokation: Kovarianzfunktion</translation></message>
<message><source>Collocation: covariance {covariance}, length {length:.10g}, signal {signal:.10g}, nugget {nugget:.10g}, scale of the sigmas {scale:.10g}.</source>
    <translation>Kollokation: Kovarianzfunktion {covariance}, Länge {length:.10g}, Signal {signal:.10g}, Nugget {nugget:.10g}, Faktor der Standardabweichungen {scale:.10g}.</translation></message>
<message><source>Collocation: length</source>
    <translation>Kollokation: Länge</translation></message>
<message><source>Collocation: nugget</source>
    <translation>Kollokation: Nugget</translation></message>
<message><source>Collocation: scale of the sigmas</source>
    <translation>Kollokation: Faktor der Standardabweichungen</translation></message>
<message><source>Collocation: signal</source>
    <translation>Kollokation: Signal</translation></message>
<message><source>Colour wheel</source>
    <translation>Farbkreis</translation></message>
<message><source>Colour wheel (full colour at {speed:g} {unit})</source>
    <translation>Farbkreis (volle Farbe bei {speed:g} {unit})</translation></message>
<message><source>Columns</source>
    <translation>Spalten</translation></message>
<message><source>Columns and rows</source>
    <translation>Spalten und Zeilen</translation></message>
<message><source>Columns of the targets file</source>
    <translation>Spalten der Datei der Zielkoordinaten</translation></message>
<message><source>Combines line-of-sight velocities of any number of InSAR tracks, and GNSS stations if there are any, into a raster with the bands ve, vn and vu (mm/yr) and their standard deviations. Each track's offset or ramp and its noise are estimated.

A component stays empty where the data do not determine it. Ascending and descending tracks give east and up, about their means, their own zero or stable ground. One or two stations set the zero, and more also add north.

Example: choose a folder with one subfolder for each LiCSAR frame, each holding vel.geo.tif, E.geo.tif, N.geo.tif and U.geo.tif, add a station layer, and run.</source>
    <translation>Vereint Sichtliniengeschwindigkeiten beliebig vieler InSAR-Tracks und, falls vorhanden, GNSS-Stationen zu einem Raster mit den Kanälen ve, vn und vu (mm/a) und ihren Standardabweichungen. Versatz oder Rampe und Rauschen jedes Tracks werden geschätzt.

Eine Komponente bleibt leer, wo die Daten sie nicht bestimmen. Auf- und absteigende Tracks liefern Ost und Höhe, bezogen auf ihr Mittel, ihren eigenen Nullpunkt oder stabiles Gelände. Eine oder zwei Stationen legen den Nullpunkt fest, mehr liefern auch Nord.

Beispiel: Wählen Sie einen Ordner mit einem Unterordner je LiCSAR-Frame, der jeweils vel.geo.tif, E.geo.tif, N.geo.tif und U.geo.tif enthält, ergänzen Sie einen Stationslayer und starten Sie.</translation></message>
<message><source>Compare methods</source>
    <translation>Methoden vergleichen</translation></message>
<message><source>Comparing methods needs {least} passpoints that span an area, so modified Shepard is used.</source>
    <translation>Der Methodenvergleich braucht {least} Passpunkte, die eine Fläche aufspannen. Daher wird die modifizierte Shepard-Methode verwendet.</translation></message>
<message><source>Comparison of methods</source>
    <translation>Vergleich der Methoden</translation></message>
<message><source>Component</source>
    <translation>Komponente</translation></message>
<message><source>Components</source>
    <translation>Komponenten</translation></message>
<message><source>Compute every cell exactly</source>
    <translation>Jede Zelle exakt berechnen</translation></message>
<message><source>Compute standard deviations</source>
    <translation>Standardabweichungen berechnen</translation></message>
<message><source>Computing on {workers} worker(s) with {threads} thread(s).</source>
    <translation>Berechnung auf {workers} Worker(n) mit {threads} Thread(s).</translation></message>
<message><source>Condition numbers: {absolute:.4g} absolute, {relative:.4g} relative.</source>
    <translation>Konditionszahlen: {absolute:.4g} absolut, {relative:.4g} relativ.</translation></message>
<message><source>Conflicts with a neighbour</source>
    <translation>Widerspricht einem Nachbarn</translation></message>
<message><source>Constant</source>
    <translation>Konstant</translation></message>
<message><source>Constant nodal functions, NW = {nw}.</source>
    <translation>Konstante Knotenfunktionen, NW = {nw}.</translation></message>
<message><source>Constraint points (splines)</source>
    <translation>Bedingungspunkte (Splines)</translation></message>
<message><source>Constraint {number} holds a missing or infinite number. Leave it out.</source>
    <translation>Bedingung {number} enthält eine fehlende oder unendliche Zahl. Lassen Sie sie weg.</translation></message>
<message><source>Constraints {numbers} lie at the same point and repeat or contradict each other. Keep one of them, or use the inexact spline.</source>
    <translation>Die Bedingungen {numbers} liegen im selben Punkt und wiederholen oder widersprechen einander. Behalten Sie eine davon oder verwenden Sie den inexakten Spline.</translation></message>
<message><source>Continue the grid past its border</source>
    <translation>Gitter über seinen Rand fortsetzen</translation></message>
<message><source>Control points, known in both systems: points with the target in fields, lines from source to target, or a table of source_x, source_y, target_x and target_y.</source>
    <translation>Identische Punkte, in beiden Systemen bekannt: Punkte mit dem Ziel in Feldern, Linien von der Ausgangslage zum Ziel oder eine Tabelle mit source_x, source_y, target_x und target_y.</translation></message>
<message><source>Controlled selection (keeps peaks)</source>
    <translation>Gesteuerte Auswahl (erhält Gipfel)</translation></message>
<message><source>Coordinates</source>
    <translation>Koordinaten</translation></message>
<message><source>Correct raster</source>
    <translation>Raster korrigieren</translation></message>
<message><source>Correct several layers</source>
    <translation>Mehrere Layer korrigieren</translation></message>
<message><source>Correct vector layer</source>
    <translation>Vektorlayer korrigieren</translation></message>
<message><source>Corrected layer</source>
    <translation>Korrigierter Layer</translation></message>
<message><source>Corrected layers</source>
    <translation>Korrigierte Layer</translation></message>
<message><source>Corrected raster</source>
    <translation>Korrigiertes Raster</translation></message>
<message><source>Correction grid</source>
    <translation>Korrekturgitter</translation></message>
<message><source>Corrects layers, whole GeoPackages or drawings with one fit to passpoints. What touched before touches afterwards, also across layers. Each layer becomes a table of one GeoPackage, with its style and its field aliases.

Example: choose the parcels, buildings and labels of an old cadastre, and its boundary stones as the passpoints. Keep right angles, and name the labels' rotation as an angle field.</source>
    <translation>Korrigiert Layer, ganze GeoPackages oder Zeichnungen mit einer einzigen Anpassung an Passpunkte. Was sich vorher berührte, berührt sich auch danach, auch über Layer hinweg. Jeder Layer wird mit seinem Stil und seinen Feldaliasen zu einer Tabelle eines GeoPackages.

Beispiel: Wählen Sie die Flurstücke, Gebäude und Beschriftungen eines alten Katasters und seine Grenzsteine als Passpunkte. Erhalten Sie rechte Winkel, und geben Sie die Drehung der Beschriftungen als Winkelfeld an.</translation></message>
<message><source>Correlated noise</source>
    <translation>Korreliertes Rauschen</translation></message>
<message><source>Covariance file</source>
    <translation>Kovarianzdatei</translation></message>
<message><source>Covariance of the pole</source>
    <translation>Kovarianz des Pols</translation></message>
<message><source>Creation options</source>
    <translation>Erstellungsoptionen</translation></message>
<message><source>Creep</source>
    <translation>Kriechen</translation></message>
<message><source>Criterion</source>
    <translation>Kriterium</translation></message>
<message><source>Cross-validate the patches</source>
    <translation>Kreuzvalidierung der Patches</translation></message>
<message><source>Cross-validation</source>
    <translation>Kreuzvalidierung</translation></message>
<message><source>Cross-validation chose these settings; the mean withheld error is {error:.4g}.</source>
    <translation>Die Kreuzvalidierung wählte diese Einstellungen; der durchschnittliche Fehler an zurückgehaltenen Punkten beträgt {error:.4g}.</translation></message>
<message><source>Cross-validation chose λ = {value:.4g}.</source>
    <translation>Die Kreuzvalidierung wählte λ = {value:.4g}.</translation></message>
<message><source>Cross-validation needs at least one fold.</source>
    <translation>Die Kreuzvalidierung braucht mindestens eine Teilmenge.</translation></message>
<message><source>Crosses of e1 and e2 at regular places.</source>
    <translation>Kreuze aus e1 und e2 an regelmäßigen Stellen.</translation></message>
<message><source>Cubic</source>
    <translation>Kubisch</translation></message>
<message><source>Cubic B-spline surfaces, in metres from a local origin.</source>
    <translation>Kubische B-Spline-Flächen, in Metern ab einem lokalen Ursprung.</translation></message>
<message><source>Curves become short straight segments</source>
    <translation>Kurven werden zu kurzen geraden Segmenten</translation></message>
<message><source>DEM</source>
    <translation>DGM</translation></message>
<message><source>DEM to terrain tiles</source>
    <translation>DGM in Geländekacheln umwandeln</translation></message>
<message><source>DEM, DTM, terrain, patches, decompress, resample, slope, aspect, Bézier</source>
    <translation>DGM, DHM, Gelände, Patches, entpacken, neu abtasten, Neigung, Exposition, Bézier</translation></message>
<message><source>DEM, DTM, terrain, thin, compress, simplify, generalise, Bézier, spline, mesh</source>
    <translation>DGM, DHM, Gelände, ausdünnen, komprimieren, vereinfachen, generalisieren, Bézier, Spline, Netz</translation></message>
<message><source>DEM, DTM, terrain, tiles, pyramid, quantized mesh, Cesium, globe, 3D, Dask</source>
    <translation>DGM, DHM, Gelände, Kacheln, Pyramide, Quantized Mesh, Cesium, Globus, 3D, Dask</translation></message>
<message><source>DXF faces (*.dxf)</source>
    <translation>DXF-Flächen (*.dxf)</translation></message>
<message><source>Dask scheduler</source>
    <translation>Dask-Scheduler</translation></message>
<message><source>Data weight λ (inexact spline)</source>
    <translation>Datengewicht λ (inexakter Spline)</translation></message>
<message><source>Days</source>
    <translation>Tage</translation></message>
<message><source>Definitions</source>
    <translation>Definitionen</translation></message>
<message><source>Degrees, anticlockwise</source>
    <translation>Grad, gegen den Uhrzeigersinn</translation></message>
<message><source>Degrees, clockwise</source>
    <translation>Grad, im Uhrzeigersinn</translation></message>
<message><source>Densify to a tolerance</source>
    <translation>Bis zu einer Toleranz verdichten</translation></message>
<message><source>Derives the horizontal strain rate from station velocities, on the ellipsoid: the tensor, its principal values and their azimuth, dilatation, maximum shear, second invariant and rotation, each with its standard deviation. Rates are in nanostrain/yr, extension is positive, and shear is tensor shear. The band 'significance' is above 1 where the strain differs from zero at 95 %, and 'resolution' is the length over which it is averaged.

Example: choose a layer of GNSS stations across a fault, and run. The second invariant shows the fault, and the crosses show its sense of motion.</source>
    <translation>Leitet aus Stationsgeschwindigkeiten die horizontale Dehnungsrate auf dem Ellipsoid ab: den Tensor, seine Hauptwerte und deren Azimut, Dilatation, maximale Scherung, zweite Invariante und Rotation, jeweils mit Standardabweichung. Die Raten sind in Nanostrain/a, Dehnung ist positiv, und die Scherung ist die tensorielle. Der Kanal 'significance' liegt über 1, wo die Dehnung bei 95 % von null verschieden ist. 'resolution' ist die Länge, über die gemittelt wird.

Beispiel: Wählen Sie einen Layer mit GNSS-Stationen beiderseits einer Verwerfung und starten Sie. Die zweite Invariante zeigt die Verwerfung, die Kreuze zeigen ihren Bewegungssinn.</translation></message>
<message><source>Determined</source>
    <translation>Bestimmt</translation></message>
<message><source>Dilatation</source>
    <translation>Dilatation</translation></message>
<message><source>Direction of the motion</source>
    <translation>Richtung der Bewegung</translation></message>
<message><source>Disabled: a check point</source>
    <translation>Deaktiviert: ein Kontrollpunkt</translation></message>
<message><source>Displacement</source>
    <translation>Verschiebung</translation></message>
<message><source>Distance along the line (km)</source>
    <translation>Entfernung entlang der Linie (km)</translation></message>
<message><source>Drawing '{name}': each entity keeps its layer and its colour. The settings of layers, layouts, extended data and formatting within texts are lost, as are arcs and blocks. GDAL reads the angle and the height of a text to three digits.</source>
    <translation>Zeichnung '{name}': Jedes Element behält seinen Layer und seine Farbe. Layereinstellungen, Layouts, erweiterte Daten und Formatierungen innerhalb von Texten gehen verloren, ebenso Bögen und Blöcke. GDAL liest Winkel und Höhe eines Textes auf drei Stellen.</translation></message>
<message><source>Drawing '{name}': {count} entities on layouts are left out, as they have no place on the map.</source>
    <translation>Zeichnung '{name}': {count} Elemente in Layouts werden ausgelassen, da sie keinen Ort auf der Karte haben.</translation></message>
<message><source>Drawing '{name}': {loss}: {counts}</source>
    <translation>Zeichnung '{name}': {loss}: {counts}</translation></message>
<message><source>EAST_FIELD and NORTH_FIELD are the same field. Choose one for each.</source>
    <translation>EAST_FIELD und NORTH_FIELD sind dasselbe Feld. Wählen Sie für jedes ein eigenes.</translation></message>
<message><source>EXTENT has no place in {crs}. Choose another extent or CRS.</source>
    <translation>EXTENT lässt sich in {crs} nicht abbilden. Wählen Sie eine andere Ausdehnung oder ein anderes KBS.</translation></message>
<message><source>EXTENT is empty or unreadable. Give it as xmin,xmax,ymin,ymax.</source>
    <translation>EXTENT ist leer oder nicht lesbar. Geben Sie xmin,xmax,ymin,ymax an.</translation></message>
<message><source>EXTENT is not on the Earth. Give it in the output's CRS, or add its own, as in 20,30,43,49 [EPSG:4326].</source>
    <translation>EXTENT liegt nicht auf der Erde. Geben Sie die Ausdehnung im Ausgabe-KBS an oder mit eigenem KBS, etwa 20,30,43,49 [EPSG:4326].</translation></message>
<message><source>Each group is withheld once. More groups take longer.</source>
    <translation>Jede Gruppe wird einmal ausgelassen. Mehr Gruppen dauern länger.</translation></message>
<message><source>Each map has its own scale. Red rings mark passpoints that fail the blunder test, and yellow arrows are shortened to fit.</source>
    <translation>Jede Karte hat ihren eigenen Maßstab. Rote Ringe markieren Passpunkte, die den Test auf grobe Fehler nicht bestehen. Gelbe Pfeile sind gekürzt.</translation></message>
<message><source>Each of 'faults' must be a Fault(lon, lat).</source>
    <translation>Jedes Element von 'faults' muss ein Fault(lon, lat) sein.</translation></message>
<message><source>Each station needs a longitude, a latitude within ±90°, and east and north velocities. Remove the stations that lack one.</source>
    <translation>Jede Station braucht eine Länge, eine Breite innerhalb von ±90° sowie eine Ost- und eine Nordgeschwindigkeit. Entfernen Sie die Stationen, denen etwas davon fehlt.</translation></message>
<message><source>Each station's residual, its leave-one-out error and an outlier flag.</source>
    <translation>Für jede Station das Residuum, der Kreuzvalidierungsfehler und eine Ausreißerkennung.</translation></message>
<message><source>Each track's offset, tilt per 100 km and noise in mm/yr, at its centre.</source>
    <translation>Versatz, Neigung je 100 km und Rauschen jedes Tracks in mm/a, in seiner Mitte.</translation></message>
<message><source>Each value needs a finite sigma that is not negative.</source>
    <translation>Jeder Wert braucht eine endliche, nicht negative Standardabweichung.</translation></message>
<message><source>Each value's standard deviation. The smoothing methods weight by it.</source>
    <translation>Die Standardabweichung jedes Wertes. Die glättenden Methoden gewichten damit.</translation></message>
<message><source>Earlier image</source>
    <translation>Früheres Bild</translation></message>
<message><source>East</source>
    <translation>Ost</translation></message>
<message><source>East and north</source>
    <translation>Ost und Nord</translation></message>
<message><source>East and north, in m and mm/yr:</source>
    <translation>Ost und Nord, in m und mm/a:</translation></message>
<message><source>East is determined somewhere (1 or 0)</source>
    <translation>Ost ist irgendwo bestimmt (1 oder 0)</translation></message>
<message><source>East is positive.</source>
    <translation>Ost ist positiv.</translation></message>
<message><source>East sigma</source>
    <translation>Standardabweichung Ost</translation></message>
<message><source>East velocity</source>
    <translation>Ostgeschwindigkeit</translation></message>
<message><source>East-north correlation</source>
    <translation>Ost-Nord-Korrelation</translation></message>
<message><source>East-west strain rate (exx)</source>
    <translation>Dehnungsrate Ost-West (exx)</translation></message>
<message><source>Elastic spline</source>
    <translation>Elastischer Spline</translation></message>
<message><source>Elastic spline: Poisson's ratio</source>
    <translation>Elastischer Spline: Poissonzahl</translation></message>
<message><source>Elastic spline: Poisson's ratio {poisson:.10g}, smoothing {smoothing:.10g}, length {length:.10g}.</source>
    <translation>Elastischer Spline: Poissonzahl {poisson:.10g}, Glättung {smoothing:.10g}, Länge {length:.10g}.</translation></message>
<message><source>Empty: a usual name such as name or id, or else the feature's id.</source>
    <translation>Leer: ein üblicher Name wie name oder id, sonst die Kennung des Objekts.</translation></message>
<message><source>Empty: a usual name such as source_z, or else the geometry's Z.</source>
    <translation>Leer: ein üblicher Name wie source_z, sonst das Z der Geometrie.</translation></message>
<message><source>Empty: a usual name such as target_x.</source>
    <translation>Leer: ein üblicher Name wie target_x.</translation></message>
<message><source>Empty: a usual name such as target_y.</source>
    <translation>Leer: ein üblicher Name wie target_y.</translation></message>
<message><source>Empty: a usual name such as target_z.</source>
    <translation>Leer: ein üblicher Name wie target_z.</translation></message>
<message><source>Empty: recognised from its name, and logged.</source>
    <translation>Leer: wird am Namen erkannt und protokolliert.</translation></message>
<message><source>Empty: the mesh is within the tolerance of the DEM itself. A number is its largest distance from the patches, whose own error comes on top.</source>
    <translation>Leer: Das Netz hält die Toleranz zum DGM selbst ein. Eine Zahl ist sein größter Abstand von den Patches, deren eigener Fehler hinzukommt.</translation></message>
<message><source>Enable field</source>
    <translation>Aktiv-Feld</translation></message>
<message><source>Entities</source>
    <translation>Elemente</translation></message>
<message><source>Error</source>
    <translation>Fehler</translation></message>
<message><source>Error (mm/yr)</source>
    <translation>Fehler (mm/a)</translation></message>
<message><source>Error at withheld sites (mm/yr)</source>
    <translation>Fehler an ausgelassenen Standorten (mm/a)</translation></message>
<message><source>Error in sigmas</source>
    <translation>Fehler in Standardabweichungen</translation></message>
<message><source>Error surface of each track</source>
    <translation>Fehlerfläche jedes Tracks</translation></message>
<message><source>Errors at disabled passpoints</source>
    <translation>Fehler an deaktivierten Passpunkten</translation></message>
<message><source>Estimated from small windows all over the DEM.</source>
    <translation>Geschätzt aus kleinen Fenstern im ganzen DGM.</translation></message>
<message><source>Estimates the pole from the majority of the stations, and names the rest.</source>
    <translation>Schätzt den Pol aus der Mehrheit der Stationen und nennt die übrigen.</translation></message>
<message><source>Euler pole: longitude {lon}°, latitude {lat}°, rate {rate} °/Myr.</source>
    <translation>Eulerpol: Länge {lon}°, Breite {lat}°, Drehrate {rate} °/Ma.</translation></message>
<message><source>Every velocity raster in this folder and its subfolders is a track, and so is every file of EGMS. The other rasters are found by name, as LiCSAR, LiCSBAS, MintPy, HyP3 and GMTSAR write them.</source>
    <translation>Jedes Geschwindigkeitsraster in diesem Ordner und seinen Unterordnern ist ein Track, ebenso jede EGMS-Datei. Die übrigen Raster werden an den Namen erkannt, die LiCSAR, LiCSBAS, MintPy, HyP3 und GMTSAR vergeben.</translation></message>
<message><source>Exact duplicates count once. Repeated passpoints ({count}): {names}</source>
    <translation>Exakte Duplikate zählen einmal. Wiederholte Passpunkte ({count}): {names}</translation></message>
<message><source>Exact spline through points</source>
    <translation>Exakter Spline durch Punkte</translation></message>
<message><source>Exaggerated lines with the fields dx, dy, speed, azimuth and quality.</source>
    <translation>Überhöhte Linien mit den Feldern dx, dy, speed, azimuth und quality.</translation></message>
<message><source>Excess</source>
    <translation>Abstand zum Besten</translation></message>
<message><source>Expected error</source>
    <translation>Zu erwartender Fehler</translation></message>
<message><source>Expected error: the RMS to quote</source>
    <translation>Zu erwartender Fehler: der anzugebende RMS</translation></message>
<message><source>Expected error: the figure to quote</source>
    <translation>Zu erwartender Fehler: der anzugebende Wert</translation></message>
<message><source>Expected error: {rms:.3g} {unit} RMS {where}. Quote this as the accuracy.</source>
    <translation>Zu erwartender Fehler: {rms:.3g} {unit} RMS {where}. Geben Sie diesen Wert als Genauigkeit an.</translation></message>
<message><source>Exponential</source>
    <translation>Exponentiell</translation></message>
<message><source>Extension along the line</source>
    <translation>Dehnung entlang der Linie</translation></message>
<message><source>Extension: 100 nanostrain/yr is {length:g} km</source>
    <translation>Dehnung: 100 Nanostrain/a entsprechen {length:g} km</translation></message>
<message><source>Extent</source>
    <translation>Ausdehnung</translation></message>
<message><source>FAULT_DEPTH_FIELD is set, but FAULTS is empty. Choose the faults.</source>
    <translation>FAULT_DEPTH_FIELD ist gesetzt, aber FAULTS ist leer. Wählen Sie die Verwerfungen.</translation></message>
<message><source>FIELD is empty, so the Z of the geometries is interpolated.</source>
    <translation>FIELD ist leer, daher wird das Z der Geometrien interpoliert.</translation></message>
<message><source>Fails the blunder test</source>
    <translation>Besteht den Test auf grobe Fehler nicht</translation></message>
<message><source>Fast linear</source>
    <translation>Schnell linear</translation></message>
<message><source>Fast linear nodal functions, NQ = {nq}, NW = {nw}.</source>
    <translation>Schnelle lineare Knotenfunktionen, NQ = {nq}, NW = {nw}.</translation></message>
<message><source>Fault</source>
    <translation>Verwerfung</translation></message>
<message><source>Fault {name}: slip rate {strike}, opening {opening}, creep {creep}, locking depth (km) {depth}.</source>
    <translation>Verwerfung {name}: Versatzrate {strike}, Öffnung {opening}, Kriechen {creep}, Blockiertiefe (km) {depth}.</translation></message>
<message><source>Faults</source>
    <translation>Verwerfungen</translation></message>
<message><source>Faults need a method that is linear in the values. Choose another.</source>
    <translation>Verwerfungen brauchen eine Methode, die in den Werten linear ist. Wählen Sie eine andere.</translation></message>
<message><source>Feature</source>
    <translation>Objekt</translation></message>
<message><source>Features of '{layer}' with an angle that could not be kept: {features}</source>
    <translation>Objekte von '{layer}' mit einem Winkel, der sich nicht erhalten ließ: {features}</translation></message>
<message><source>Features that became invalid</source>
    <translation>Ungültig gewordene Objekte</translation></message>
<message><source>Features that reach outside the grid</source>
    <translation>Objekte, die aus dem Gitter ragen</translation></message>
<message><source>Features that reach outside the passpoints</source>
    <translation>Objekte, die über die Passpunkte hinausreichen</translation></message>
<message><source>Features written</source>
    <translation>Geschriebene Objekte</translation></message>
<message><source>Feet</source>
    <translation>Fuß</translation></message>
<message><source>Field to interpolate</source>
    <translation>Zu interpolierendes Feld</translation></message>
<message><source>Fields such as the rotation of labels, separated by semicolons. They turn as the map does at each feature's first vertex.</source>
    <translation>Felder wie die Drehung von Beschriftungen, durch Semikolons getrennt. Sie drehen sich wie die Karte am ersten Stützpunkt jedes Objekts.</translation></message>
<message><source>File size in bytes</source>
    <translation>Dateigröße in Bytes</translation></message>
<message><source>Finest level</source>
    <translation>Feinste Stufe</translation></message>
<message><source>Fit to passpoints</source>
    <translation>Einpassung auf Passpunkte</translation></message>
<message><source>Fit to the stable ground</source>
    <translation>Anpassung an das stabile Gelände</translation></message>
<message><source>Fits a transformation to passpoints and draws what it leaves over as arrows. Each passpoint is tested for a blunder, and predicted from the others to show how accurate a corrected point will be. Conflicts, swapped axes and folds are named in warnings.

Run it before correcting a layer, and file the report as proof.

Example: choose boundary stones with the fields target_x and target_y. Check the ones with a red ring, disable those that are wrong, and run it again.</source>
    <translation>Bestimmt eine Transformation aus Passpunkten und zeichnet die Restklaffungen als Pfeile. Jeder Passpunkt wird auf einen groben Fehler getestet und aus den übrigen vorhergesagt. Das zeigt, wie genau ein korrigierter Punkt sein wird. Widersprüche, vertauschte Achsen und Faltungen werden in Warnungen genannt.

Führen Sie dies vor dem Korrigieren eines Layers aus, und legen Sie den Bericht als Nachweis ab.

Beispiel: Wählen Sie Grenzsteine mit den Feldern target_x und target_y. Prüfen Sie die rot umringten, deaktivieren Sie die falschen, und rechnen Sie erneut.</translation></message>
<message><source>Fits a velocity field to stations and adds its velocity and strain rate to other points, in fields named as the bands of 'Velocity field' and 'Strain rate'. The points keep their order. None is masked, so read the sigmas of points that are far from the stations.

Example: predict the velocity of survey marks from the permanent stations around them, to move their coordinates to another epoch.</source>
    <translation>Passt ein Geschwindigkeitsfeld an Stationen an und ergänzt andere Punkte um dessen Geschwindigkeit und Dehnungsrate, in Feldern, die wie die Kanäle von 'Geschwindigkeitsfeld' und 'Dehnungsrate' heißen. Die Punkte behalten ihre Reihenfolge. Keiner wird maskiert; beachten Sie daher die Standardabweichungen von Punkten fern der Stationen.

Beispiel: Prädizieren Sie die Geschwindigkeit von Festpunkten aus den umliegenden Permanentstationen, um ihre Koordinaten in eine andere Epoche zu überführen.</translation></message>
<message><source>Fits a velocity field to stations and follows it along each line: the velocity parallel to the line, normal to it (positive to the left) and up, and the strain rate in the same axes. The stations of a swath are projected onto the line. The report plots both, with 95 % bands and error bars.

Example: draw a line at right angles across a strike-slip fault. The step in v_normal is its slip rate, and the peak of e_shear shows where it is locked.</source>
    <translation>Passt ein Geschwindigkeitsfeld an Stationen an und verfolgt es entlang jeder Linie: die Geschwindigkeit parallel zur Linie, quer dazu (nach links positiv) und vertikal sowie die Dehnungsrate in denselben Achsen. Die Stationen eines Streifens werden auf die Linie projiziert. Der Bericht zeigt beides mit 95-%-Bändern und Fehlerbalken.

Beispiel: Ziehen Sie eine Linie rechtwinklig über eine Blattverschiebung. Die Stufe in v_normal ist ihre Versatzrate, und die Spitze von e_shear zeigt, wo sie blockiert ist.</translation></message>
<message><source>Fits a velocity field to stations and gives each polygon its mean strain rate tensor and its geodetic moment rate. The sigmas allow for the correlation within the zone. Strains of opposite sign cancel in the mean, so draw zones of one tectonic style.

Example: choose the source zones of a hazard model, and compare moment_rate with the rate of their earthquake catalogue.</source>
    <translation>Passt ein Geschwindigkeitsfeld an Stationen an und gibt jedem Polygon seinen mittleren Dehnungsratentensor und seine geodätische Momentrate. Die Sigmas berücksichtigen die Korrelation innerhalb der Zone. Dehnungen entgegengesetzten Vorzeichens heben sich im Mittel auf; zeichnen Sie daher Zonen mit einheitlichem tektonischem Stil.

Beispiel: Wählen Sie die Quellzonen eines Gefährdungsmodells und vergleichen Sie moment_rate mit der Rate ihres Erdbebenkatalogs.</translation></message>
<message><source>Fitted field</source>
    <translation>Angepasstes Feld</translation></message>
<message><source>Fixed patch size in cells</source>
    <translation>Feste Patch-Größe in Zellen</translation></message>
<message><source>Flags</source>
    <translation>Vermerke</translation></message>
<message><source>Flight heading (degrees)</source>
    <translation>Flugrichtung (Grad)</translation></message>
<message><source>Float32 heights of this size cannot keep a tolerance of {tolerance:g}. Use at least {smallest:.2g}.</source>
    <translation>Float32-Höhen dieser Größe können eine Toleranz von {tolerance:g} nicht einhalten. Verwenden Sie mindestens {smallest:.2g}.</translation></message>
<message><source>Flow error</source>
    <translation>Fehler des optischen Flusses</translation></message>
<message><source>Folder of tiles</source>
    <translation>Ordner der Kacheln</translation></message>
<message><source>Folder of tracks</source>
    <translation>Ordner der Tracks</translation></message>
<message><source>For AE and AEE: a raster of dx and dy like the first, or a Middlebury .flo file.</source>
    <translation>Für AE und AEE: ein Raster mit dx und dy wie das erste oder eine Middlebury-Datei (.flo).</translation></message>
<message><source>For IE and NIE, with the earlier image.</source>
    <translation>Für IE und NIE, zusammen mit dem früheren Bild.</translation></message>
<message><source>For IE and NIE, with the later image.</source>
    <translation>Für IE und NIE, zusammen mit dem späteren Bild.</translation></message>
<message><source>For a table that is not recognised: the names of its columns in their order, with - for one to skip, as in: name lat lon - vn sn ve se. Other names are vu, su and corr. A name may say more, as lon(W), ve(m/yr) and se(95%) do.</source>
    <translation>Für eine Tabelle, die nicht erkannt wird: die Namen ihrer Spalten der Reihe nach, mit - für eine auszulassende, etwa: name lat lon - vn sn ve se. Weitere Namen sind vu, su und corr. Ein Name kann mehr angeben, wie lon(W), ve(m/yr) und se(95%).</translation></message>
<message><source>For a table that is not recognised: the names of its columns in their order, with - for one to skip. Passpoints have name, source_x, source_y, source_z, target_x, target_y, target_z, enable and weight. A list has name, x, y and z.</source>
    <translation>Für eine Tabelle, die nicht erkannt wird: die Namen ihrer Spalten der Reihe nach, mit - für eine zu überspringende. Passpunkte haben name, source_x, source_y, source_z, target_x, target_y, target_z, enable und weight. Eine Liste hat name, x, y und z.</translation></message>
<message><source>For each passpoint click where it is, click where it belongs, and right-click. The layer is temporary until you choose Make Permanent.</source>
    <translation>Klicken Sie je Passpunkt auf seine Lage, dann auf sein Ziel, und schließen Sie mit der rechten Maustaste ab. Der Layer ist temporär, bis Sie ihn permanent machen.</translation></message>
<message><source>For files that have the northing first, or call the northing x.</source>
    <translation>Für Dateien, in denen der Hochwert zuerst steht oder x heißt.</translation></message>
<message><source>Format</source>
    <translation>Format</translation></message>
<message><source>From rough to smooth: exponential, Matérn, Cauchy, Gaussian.</source>
    <translation>Von rau bis glatt: exponentiell, Matérn, Cauchy, Gauß.</translation></message>
<message><source>From the format or the header</source>
    <translation>Aus Format oder Kopfzeile</translation></message>
<message><source>From {start} to {end} (longitude, latitude), with {count} sites. Bands and error bars are 95 % intervals. A site far to the side need not lie in the line's band.</source>
    <translation>Von {start} bis {end} (Länge, Breite), mit {count} Standorten. Bänder und Fehlerbalken sind 95-%-Intervalle. Ein weit seitlich gelegener Standort muss nicht im Band der Linie liegen.</translation></message>
<message><source>Further nodata value</source>
    <translation>Weiterer Leerwert</translation></message>
<message><source>GDAL may not read these at all</source>
    <translation>Diese liest GDAL womöglich gar nicht</translation></message>
<message><source>GDAL's options for the rasters, as in COMPRESS=ZSTD|PREDICTOR=3. COG=YES writes a Cloud Optimized GeoTIFF. Empty: tiled, and compressed without loss.</source>
    <translation>GDAL-Optionen für die Raster, etwa COMPRESS=ZSTD|PREDICTOR=3. COG=YES schreibt ein Cloud Optimized GeoTIFF. Leer: gekachelt und verlustfrei komprimiert.</translation></message>
<message><source>GNSS, GPS, stations, GLOBK, MIDAS, PBO, GAGE, psvelo, SINEX, SSC, Bernese, CSV, read</source>
    <translation>GNSS, GPS, Stationen, GLOBK, MIDAS, PBO, GAGE, psvelo, SINEX, SSC, Bernese, CSV, lesen</translation></message>
<message><source>GNSS,GPS,strain,deformation,tensor,dilatation,shear,rotation,fault,tectonics</source>
    <translation>GNSS,GPS,Dehnung,Strain,Deformation,Tensor,Dilatation,Scherung,Rotation,Verwerfung,Tektonik</translation></message>
<message><source>GNSS,GPS,strain,zonal statistics,polygon,moment rate,seismic hazard,Kostrov</source>
    <translation>GNSS,GPS,Dehnung,Strain,Zonenstatistik,Polygon,Momentrate,Erdbebengefährdung,Kostrov</translation></message>
<message><source>GNSS,GPS,velocity,Euler pole,plate,rotation,reference frame,stable,ITRF</source>
    <translation>GNSS,GPS,Geschwindigkeit,Eulerpol,Platte,Rotation,Referenzrahmen,stabil,ITRF</translation></message>
<message><source>GNSS,GPS,velocity,cross-validation,accuracy,rank,method</source>
    <translation>GNSS,GPS,Geschwindigkeit,Kreuzvalidierung,Genauigkeit,Rangfolge,Methode</translation></message>
<message><source>GNSS,GPS,velocity,interpolate,grid,arrows,B-spline,collocation,gpsgridder</source>
    <translation>GNSS,GPS,Geschwindigkeit,interpolieren,Raster,Pfeile,B-Spline,Kollokation,gpsgridder</translation></message>
<message><source>GNSS,GPS,velocity,strain,predict,sample,points,profile,epoch</source>
    <translation>GNSS,GPS,Geschwindigkeit,Dehnung,Prädiktion,abtasten,Punkte,Profil,Epoche</translation></message>
<message><source>GNSS,GPS,velocity,strain,profile,section,swath,fault,plot</source>
    <translation>GNSS,GPS,Geschwindigkeit,Dehnung,Strain,Profil,Schnitt,Streifen,Störung,Diagramm</translation></message>
<message><source>Gaussian</source>
    <translation>Gauß</translation></message>
<message><source>Gaussian collocation</source>
    <translation>Kollokation mit Gauß-Funktion</translation></message>
<message><source>Gaussian smoothing in pixels (splines)</source>
    <translation>Gauß-Glättung in Pixeln (Splines)</translation></message>
<message><source>GeoPackage files (*.gpkg)</source>
    <translation>GeoPackage-Dateien (*.gpkg)</translation></message>
<message><source>GeoSpline example models</source>
    <translation>GeoSpline-Beispielmodelle</translation></message>
<message><source>GeoSpline needs numpy and scipy. Install the package python3-scipy with OSGeo4W Setup or your system's package manager, then restart QGIS.</source>
    <translation>GeoSpline benötigt numpy und scipy. Installieren Sie das Paket python3-scipy mit OSGeo4W Setup oder der Paketverwaltung Ihres Systems und starten Sie QGIS neu.</translation></message>
<message><source>GeoSpline needs {package}, which is installed but does not load: {cause}. Remove any copy of numpy or scipy that pip added, or update or reinstall QGIS. Then restart it.</source>
    <translation>GeoSpline braucht {package}, das installiert ist, sich aber nicht laden lässt: {cause}. Entfernen Sie mit pip hinzugefügte Kopien von numpy und scipy, oder aktualisieren Sie QGIS oder installieren Sie es neu. Starten Sie es dann neu.</translation></message>
<message><source>GeoTIFF files (*.tif)</source>
    <translation>GeoTIFF-Dateien (*.tif)</translation></message>
<message><source>Geocentric, as poles are published. North is positive.</source>
    <translation>Geozentrisch, wie Pole veröffentlicht werden. Nord ist positiv.</translation></message>
<message><source>Gets z/x/y.terrain, and layer.json once all are there.</source>
    <translation>Erhält z/x/y.terrain, und layer.json, sobald alle da sind.</translation></message>
<message><source>Give 'stations' from Stations.create, and a 'method' like Automatic().</source>
    <translation>Übergeben Sie 'stations' aus Stations.create und als 'method' etwa Automatic().</translation></message>
<message><source>Give either a format or COLUMNS, not both.</source>
    <translation>Geben Sie entweder ein Format oder COLUMNS an, nicht beides.</translation></message>
<message><source>Give either a pole or the stable stations, not both.</source>
    <translation>Geben Sie entweder einen Pol oder die stabilen Stationen an, nicht beides.</translation></message>
<message><source>Give the true motion, or both the earlier and the later image, or all three.</source>
    <translation>Geben Sie die wahre Bewegung an, oder das frühere und das spätere Bild, oder alle drei.</translation></message>
<message><source>Gives a fixed grid of patches that are never quartered, so the tolerance is not kept. Empty: patches adapt to the terrain.</source>
    <translation>Ergibt ein festes Gitter aus Patches, die nie geviertelt werden; die Toleranz wird daher nicht eingehalten. Leer: Die Patches passen sich dem Gelände an.</translation></message>
<message><source>Gives the closest mesh with at most so many triangles, and reports its error. If a tolerance is given too and needs fewer, the mesh stops there.</source>
    <translation>Liefert das genaueste Netz mit höchstens so vielen Dreiecken und nennt seinen Fehler. Ist auch eine Toleranz angegeben und braucht sie weniger, endet das Netz dort.</translation></message>
<message><source>Gives them back their shape with the least movement. Passpoints stay on their targets, topology is kept, and what could not be kept is named.</source>
    <translation>Stellt ihre Form mit der kleinsten Verschiebung wieder her. Passpunkte bleiben auf ihren Zielen, die Topologie bleibt erhalten, und was sich nicht erhalten ließ, wird genannt.</translation></message>
<message><source>Going on from {count:,} finished tiles.</source>
    <translation>Fortsetzung ab {count:,} fertigen Kacheln.</translation></message>
<message><source>Gon, clockwise</source>
    <translation>Gon, im Uhrzeigersinn</translation></message>
<message><source>Greatest value</source>
    <translation>Größter Wert</translation></message>
<message><source>Grid</source>
    <translation>Gitter</translation></message>
<message><source>Grids (*.tif *.gsb *.gsa *.json *.zip)</source>
    <translation>Gitter (*.tif *.gsb *.gsa *.json *.zip)</translation></message>
<message><source>Groups of stations</source>
    <translation>Stationsgruppen</translation></message>
<message><source>HTML files (*.html)</source>
    <translation>HTML-Dateien (*.html)</translation></message>
<message><source>Hatches and faces become plain fills</source>
    <translation>Schraffuren und Flächen werden zu einfachen Füllungen</translation></message>
<message><source>Height</source>
    <translation>Höhe</translation></message>
<message><source>Height passpoints</source>
    <translation>Höhenpasspunkte</translation></message>
<message><source>Height residuals</source>
    <translation>Höhenrestklaffungen</translation></message>
<message><source>Height residuals, in the unit of the heights</source>
    <translation>Höhenrestklaffungen, in der Einheit der Höhen</translation></message>
<message><source>Heights are converted from {crs} to the ellipsoid, which adds about {metres:.1f} m.</source>
    <translation>Die Höhen werden aus {crs} auf das Ellipsoid umgerechnet, was etwa {metres:.1f} m hinzufügt.</translation></message>
<message><source>Heights of {codes} stand apart from the rest, and are taken as voids.</source>
    <translation>Die Höhen {codes} liegen abseits der übrigen und gelten als Datenlücken.</translation></message>
<message><source>Heights: {note}</source>
    <translation>Höhen: {note}</translation></message>
<message><source>Helmert (shift, rotation, scale)</source>
    <translation>Helmert (Verschiebung, Drehung, Maßstab)</translation></message>
<message><source>Higher cells are lowered to it, such as 100 for per cent. Empty: no limit.</source>
    <translation>Höhere Zellen werden darauf abgesenkt, etwa 100 bei Prozent. Leer: keine Grenze.</translation></message>
<message><source>Horizontal errors at withheld sites. The curve farthest left is the best.</source>
    <translation>Horizontale Fehler an ausgelassenen Standorten. Die am weitesten links liegende Kurve ist die beste.</translation></message>
<message><source>Horizontal leave-one-out errors, and their lengths against the expected ones.</source>
    <translation>Horizontale Kreuzvalidierungsfehler und ihre Längen im Vergleich zu den erwarteten.</translation></message>
<message><source>Hours</source>
    <translation>Stunden</translation></message>
<message><source>How patch corners get their height and slopes. Filtering and selection are the methods of Wälder and Buchroithner.</source>
    <translation>Wie die Patch-Ecken ihre Höhe und ihre Neigungen erhalten. Filterung und Auswahl sind die Methoden von Wälder und Buchroithner.</translation></message>
<message><source>How the residuals are spread between the passpoints. Modified Shepard meets every passpoint, and damps their noise. The B-spline and collocation smooth. Automatic takes the method that best predicts withheld passpoints.</source>
    <translation>Wie die Restklaffungen zwischen den Passpunkten verteilt werden. Die modifizierte Shepard-Methode trifft jeden Passpunkt und dämpft das Rauschen. B-Spline und Kollokation glätten. Automatisch nimmt die Methode, die zurückgehaltene Passpunkte am besten vorhersagt.</translation></message>
<message><source>IE is {ie:.4g} and NIE {nie:.4g}, over {count:,} of {total:,} pixels.</source>
    <translation>IE beträgt {ie:.4g} und NIE {nie:.4g}, über {count:,} von {total:,} Pixeln.</translation></message>
<message><source>IGES (*.igs *.iges)</source>
    <translation>IGES (*.igs *.iges)</translation></message>
<message><source>ITRF2014 or ITRF2020 and a plate, as in ITRF2014:EURA, for velocities in that frame: ANTA, ARAB, AUST, EURA, INDI, NAZC, NOAM, NUBI, PCFC, SOAM, SOMA, and in ITRF2020 AMUR and CARB. ITRF2020:EURA_T includes the origin rate.</source>
    <translation>ITRF2014 oder ITRF2020 und eine Platte, etwa ITRF2014:EURA, für Geschwindigkeiten in diesem Rahmen: ANTA, ARAB, AUST, EURA, INDI, NAZC, NOAM, NUBI, PCFC, SOAM, SOMA, im ITRF2020 auch AMUR und CARB. ITRF2020:EURA_T schließt die Ursprungsrate ein.</translation></message>
<message><source>If empty, there are about 50 arrows along the longer side.</source>
    <translation>Ohne Angabe stehen etwa 50 Pfeile entlang der längeren Seite.</translation></message>
<message><source>Image motion</source>
    <translation>Bildbewegung</translation></message>
<message><source>Import passpoints</source>
    <translation>Passpunkte importieren</translation></message>
<message><source>Import velocities</source>
    <translation>Geschwindigkeiten importieren</translation></message>
<message><source>In COLUMNS, {names} is unknown, repeated, or does not go with the other names. Write - for a column to skip.</source>
    <translation>In COLUMNS ist {names} unbekannt, doppelt oder passt nicht zu den anderen Namen. Schreiben Sie - für eine auszulassende Spalte.</translation></message>
<message><source>In a conformal plane</source>
    <translation>In einer konformen Ebene</translation></message>
<message><source>In any CRS. Each line is a profile, in the direction in which it was drawn.</source>
    <translation>In beliebigem KBS. Jede Linie ist ein Profil, in der Richtung, in der sie gezeichnet wurde.</translation></message>
<message><source>In plain degrees</source>
    <translation>Unprojiziert in Grad</translation></message>
<message><source>In the units of the DEM's CRS, so in degrees for a geographic one. Empty: the original cells.</source>
    <translation>In den Einheiten des KBS des DGM, bei einem geographischen also in Grad. Leer: die ursprünglichen Zellen.</translation></message>
<message><source>In the units of the output's CRS. Empty: about 25 symbols across the map.</source>
    <translation>In den Einheiten des Ausgabe-KBS. Leer: etwa 25 Symbole quer über die Karte.</translation></message>
<message><source>In {component}, {count} site(s) disagree with their neighbours and were given little weight. The velocity's sigma is raised near them. If their motion is real, mark them in the field of trusted stations. Misfit in mm/yr: {sites}</source>
    <translation>In {component} widersprechen {count} Standort(e) ihren Nachbarn und erhielten wenig Gewicht. Die Standardabweichung der Geschwindigkeit ist in ihrer Nähe erhöht. Ist ihre Bewegung echt, markieren Sie sie im Feld der verlässlichen Stationen. Abweichung in mm/a: {sites}</translation></message>
<message><source>In {dimension} dimensions the order must be a whole number of at least {lowest}, not {order}.</source>
    <translation>In {dimension} Dimensionen muss die Ordnung eine ganze Zahl von mindestens {lowest} sein, nicht {order}.</translation></message>
<message><source>InSAR,line of sight,LOS,ascending,descending,decompose,LiCSAR,EGMS,MintPy,HyP3,GMTSAR,GNSS,subsidence</source>
    <translation>InSAR,Sichtlinie,LOS,aufsteigend,absteigend,zerlegen,LiCSAR,EGMS,MintPy,HyP3,GMTSAR,GNSS,Senkung,Setzung,Bodenbewegung</translation></message>
<message><source>Incidence (degrees)</source>
    <translation>Einfallswinkel (Grad)</translation></message>
<message><source>Inexact spline through points</source>
    <translation>Inexakter Spline durch Punkte</translation></message>
<message><source>Input fields whose names the output needs for itself are kept under new ones: {fields}</source>
    <translation>Eingabefelder, deren Namen die Ausgabe selbst braucht, bleiben unter neuen Namen erhalten: {fields}</translation></message>
<message><source>Interpolate surface</source>
    <translation>Fläche interpolieren</translation></message>
<message><source>Interpolates a field or the Z of points or lines to a raster: scattered points, survey lines or contours. The multilevel B-spline takes millions of points, and cross-validation chooses its level of detail. For up to some thousand noisy points, the automatic method is usually more accurate. Points without a value are skipped, and cells far from all points are masked.

Example: choose a layer of contours and its height field, and a cell size of 2, to get a terrain model with 2 m cells.</source>
    <translation>Interpoliert ein Feld oder das Z von Punkten oder Linien zu einem Raster: verstreute Punkte, Messlinien oder Höhenlinien. Der Multilevel-B-Spline bewältigt Millionen Punkte, und die Kreuzvalidierung wählt seinen Detailgrad. Bei bis zu einigen tausend verrauschten Punkten ist die automatische Methode meist genauer. Punkte ohne Wert werden übersprungen, und Zellen fern aller Punkte werden maskiert.

Beispiel: Wählen Sie einen Layer mit Höhenlinien, sein Höhenfeld und die Zellgröße 2, um ein Geländemodell mit 2-m-Zellen zu erhalten.</translation></message>
<message><source>Interpolates station velocities to a raster with the bands ve, vn and vu (true east, north and up, in mm/yr) and their standard deviations. Without up velocities there is no vu. Cells far from every station get no value.

Example: choose the layer that 'Import velocities' made from a GLOBK file, and run. For one region of a global file, set the extent too.</source>
    <translation>Interpoliert Stationsgeschwindigkeiten zu einem Raster mit den Kanälen ve, vn und vu (geographisch Ost, Nord und vertikal, in mm/a) und ihren Standardabweichungen. Ohne Vertikalgeschwindigkeiten fehlt vu. Zellen fern aller Stationen erhalten keinen Wert.

Beispiel: Wählen Sie den Layer, den 'Geschwindigkeiten importieren' aus einer GLOBK-Datei erzeugt hat, und starten Sie. Für eine Region einer globalen Datei setzen Sie zusätzlich die Ausdehnung.</translation></message>
<message><source>Interpolation</source>
    <translation>Interpolation</translation></message>
<message><source>Interpolation error</source>
    <translation>Interpolationsfehler</translation></message>
<message><source>Inverse distance to the power {power:g}.</source>
    <translation>Inverse Distanz mit dem Exponenten {power:g}.</translation></message>
<message><source>It is fitted to all passpoints first. What it leaves over are the residuals.</source>
    <translation>Sie wird zuerst aus allen Passpunkten bestimmt. Was sie übrig lässt, sind die Restklaffungen.</translation></message>
<message><source>It may be NULL at some stations.</source>
    <translation>Sie darf an einzelnen Stationen NULL sein.</translation></message>
<message><source>It names stations in results and finds them in a SINEX file.</source>
    <translation>Er benennt die Stationen in den Ergebnissen und findet sie in einer SINEX-Datei.</translation></message>
<message><source>It was chosen by these errors at withheld passpoints:</source>
    <translation>Sie wurde nach diesen Fehlern an zurückgehaltenen Passpunkten gewählt:</translation></message>
<message><source>It weights a track's pixels. The true size of the errors is estimated.</source>
    <translation>Sie gewichtet die Pixel eines Tracks. Die wahre Größe der Fehler wird geschätzt.</translation></message>
<message><source>Its columns, if they differ from those of the source list.</source>
    <translation>Ihre Spalten, falls sie von denen der Ausgangsliste abweichen.</translation></message>
<message><source>Its mean horizontal error (mm/yr)</source>
    <translation>Ihr durchschnittlicher horizontaler Fehler (mm/a)</translation></message>
<message><source>JSON files (*.json)</source>
    <translation>JSON-Dateien (*.json)</translation></message>
<message><source>Judges a motion field. Against a true field it gives the mean angular error AE in radians and the mean endpoint error AEE in pixels. From the two images it gives the interpolation error IE and its normalised form NIE, which need no truth but equal brightness.

Example: run Optical flow on a Middlebury pair, then give its result and the pair's .flo file here.</source>
    <translation>Beurteilt ein Bewegungsfeld. Gegen ein wahres Feld ergeben sich der durchschnittliche Winkelfehler AE im Bogenmaß und der durchschnittliche Endpunktfehler AEE in Pixeln. Aus den beiden Bildern ergeben sich der Interpolationsfehler IE und seine normierte Form NIE, die keine Sollwerte brauchen, aber gleiche Helligkeit.

Beispiel: Berechnen Sie den optischen Fluss eines Middlebury-Paars und geben Sie hier das Ergebnis und die .flo-Datei des Paars an.</translation></message>
<message><source>Keep right angles and straight runs</source>
    <translation>Rechte Winkel und Geraden erhalten</translation></message>
<message><source>Keep topology</source>
    <translation>Topologie erhalten</translation></message>
<message><source>Kind of standard deviation</source>
    <translation>Art der Standardabweichung</translation></message>
<message><source>LAYERS holds no layer with geometries. Choose some vector layers.</source>
    <translation>LAYERS enthält keinen Layer mit Geometrien. Wählen Sie Vektorlayer.</translation></message>
<message><source>LOO</source>
    <translation>KV</translation></message>
<message><source>LTOP has the easting in columns 33-44, the northing in 45-56 and the height in 61-70. Align the line with spaces.</source>
    <translation>Bei LTOP steht der Ostwert in den Spalten 33-44, der Nordwert in 45-56 und die Höhe in 61-70. Richten Sie die Zeile mit Leerzeichen aus.</translation></message>
<message><source>LandXML (*.xml)</source>
    <translation>LandXML (*.xml)</translation></message>
<message><source>LandXML needs map coordinates in metres or feet. Warp the DEM to such a CRS, or choose another format.</source>
    <translation>LandXML braucht Kartenkoordinaten in Metern oder Fuß. Projizieren Sie das DGM in ein solches KBS um, oder wählen Sie ein anderes Format.</translation></message>
<message><source>Large rasters are normally interpolated between computed cells, within a checked tolerance. Computing every cell can take many times longer.</source>
    <translation>Große Raster werden sonst innerhalb einer geprüften Toleranz zwischen berechneten Zellen interpoliert. Jede Zelle zu berechnen kann ein Vielfaches dauern.</translation></message>
<message><source>Larger principal strain rate (e1)</source>
    <translation>Größere Hauptdehnungsrate (e1)</translation></message>
<message><source>Largest</source>
    <translation>Maximum</translation></message>
<message><source>Largest absolute error</source>
    <translation>Größter Fehlerbetrag</translation></message>
<message><source>Largest deviation (guaranteed)</source>
    <translation>Größte Abweichung (garantiert)</translation></message>
<message><source>Largest deviation (mm/yr)</source>
    <translation>Größte Abweichung (mm/a)</translation></message>
<message><source>Largest deviation at the points</source>
    <translation>Größte Abweichung an den Punkten</translation></message>
<message><source>Largest error</source>
    <translation>Größter Fehler</translation></message>
<message><source>Largest error at the original cells</source>
    <translation>Größter Fehler in den ursprünglichen Zellen</translation></message>
<message><source>Largest error at withheld cells</source>
    <translation>Größter Fehler in den zurückgehaltenen Zellen</translation></message>
<message><source>Largest error of the finest level in metres</source>
    <translation>Größter Fehler der feinsten Stufe in Metern</translation></message>
<message><source>Largest error of the mesh against the patches</source>
    <translation>Größter Fehler des Netzes gegenüber den Patches</translation></message>
<message><source>Largest error that the NTv2 file adds</source>
    <translation>Größter zusätzlicher Fehler der NTv2-Datei</translation></message>
<message><source>Largest error that the PROJ grid adds</source>
    <translation>Größter zusätzlicher Fehler des PROJ-Gitters</translation></message>
<message><source>Largest error that the raster adds</source>
    <translation>Größter zusätzlicher Fehler des Rasters</translation></message>
<message><source>Largest error that the triangulation adds</source>
    <translation>Größter zusätzlicher Fehler der Triangulation</translation></message>
<message><source>Largest loss of height</source>
    <translation>Größter Höhenverlust</translation></message>
<message><source>Largest number of triangles</source>
    <translation>Höchstzahl der Dreiecke</translation></message>
<message><source>Largest residual</source>
    <translation>Größte Restklaffung</translation></message>
<message><source>Later image</source>
    <translation>Späteres Bild</translation></message>
<message><source>Latitude</source>
    <translation>Breite</translation></message>
<message><source>Layer</source>
    <translation>Layer</translation></message>
<message><source>Layer '{layer}'</source>
    <translation>Layer '{layer}'</translation></message>
<message><source>Layer '{layer}', feature {feature}, field '{field}': {cause}</source>
    <translation>Layer '{layer}', Objekt {feature}, Feld '{field}': {cause}</translation></message>
<message><source>Layer '{layer}', feature {feature}, leaves the Earth or runs more than half way round it. Check the CRS, and across 180° go on to 181° or split it.</source>
    <translation>Layer '{layer}', Objekt {feature}, verlässt die Erde oder läuft mehr als halb um sie herum. Prüfen Sie das KBS, und zählen Sie über 180° hinweg mit 181° weiter oder teilen Sie das Objekt.</translation></message>
<message><source>Layer '{layer}', field '{field}'</source>
    <translation>Layer '{layer}', Feld '{field}'</translation></message>
<message><source>Layer '{layer}': some right angles or straight runs could not be kept without moving passpoints, or moving vertices far. Features ({count}): {features}</source>
    <translation>Layer '{layer}': Einige rechte Winkel oder Geraden ließen sich nicht erhalten, ohne Passpunkte zu bewegen oder Stützpunkte weit zu verschieben. Objekte ({count}): {features}</translation></message>
<message><source>Layer '{layer}': some valid geometries became invalid. Densify long segments, or look for wrong passpoints near them. Features ({count}): {features}</source>
    <translation>Layer '{layer}': Einige gültige Geometrien wurden ungültig. Verdichten Sie lange Segmente, oder suchen Sie in ihrer Nähe nach falschen Passpunkten. Objekte ({count}): {features}</translation></message>
<message><source>Layer '{layer}': these features lie where they cannot be transformed: {features}. Check the layer's CRS, or remove them.</source>
    <translation>Layer '{layer}': Diese Objekte liegen dort, wo sie nicht transformiert werden können: {features}. Prüfen Sie das KBS des Layers, oder entfernen Sie sie.</translation></message>
<message><source>Layer '{layer}': {count} feature(s) reach outside the grid: {features}. Check the layer's CRS, use a larger grid, or continue the grid past its border (EXTRAPOLATE).</source>
    <translation>Layer '{layer}': {count} Objekt(e) ragen aus dem Gitter: {features}. Prüfen Sie das KBS des Layers, verwenden Sie ein größeres Gitter, oder setzen Sie das Gitter über seinen Rand fort (EXTRAPOLATE).</translation></message>
<message><source>Layer '{layer}': {count} feature(s) without a point were skipped: {features}</source>
    <translation>Layer '{layer}': {count} Objekt(e) ohne Punkt wurden übergangen: {features}</translation></message>
<message><source>Layer '{layer}': {count} of {total} features reach outside the hull of the passpoints, where the correction is less certain: {features}</source>
    <translation>Layer '{layer}': Objekte, die über die Hülle der Passpunkte hinausreichen, wo die Korrektur unsicherer ist ({count} von {total}): {features}</translation></message>
<message><source>Layer '{layer}': {count} point(s) are not on the Earth in the layer's CRS (features {features}). Check the CRS, and that x is the longitude and y the latitude.</source>
    <translation>Layer '{layer}': {count} Punkt(e) liegen im KBS des Layers nicht auf der Erde (Objekte {features}). Prüfen Sie das KBS und ob x die Länge und y die Breite ist.</translation></message>
<message><source>Layer to correct</source>
    <translation>Zu korrigierender Layer</translation></message>
<message><source>Layers to correct</source>
    <translation>Zu korrigierende Layer</translation></message>
<message><source>Least squares (smallest file)</source>
    <translation>Kleinste Quadrate (kleinste Datei)</translation></message>
<message><source>Least value</source>
    <translation>Kleinster Wert</translation></message>
<message><source>Leave out stable stations that stray</source>
    <translation>Abweichende stabile Stationen ausschließen</translation></message>
<message><source>Leave-one-out error (LOO)</source>
    <translation>Kreuzvalidierungsfehler (KV)</translation></message>
<message><source>Leave-one-out errors</source>
    <translation>Kreuzvalidierungsfehler</translation></message>
<message><source>Left</source>
    <translation>Links</translation></message>
<message><source>Left-lateral</source>
    <translation>Sinistral</translation></message>
<message><source>Length ({unit})</source>
    <translation>Länge ({unit})</translation></message>
<message><source>Length, signal, nugget, scale of the sigmas and a smoothing above 0 hold for east and north only. For up they are estimated, unless given here as in LENGTH=50000 SIGNAL=2. The other settings may be given too.</source>
    <translation>Länge, Signal, Nugget, Faktor der Standardabweichungen und eine Glättung über 0 gelten nur für Ost und Nord. Für die Vertikale werden sie geschätzt, sofern sie nicht hier stehen, etwa als LENGTH=50000 SIGNAL=2. Auch die übrigen Einstellungen sind hier möglich.</translation></message>
<message><source>Lengths are true in the middle of the terrain, and up to {percent:.0f} % off at its edges. Warp the DEM to a local CRS for true ones.</source>
    <translation>Längen stimmen in der Mitte des Geländes und weichen an seinen Rändern um bis zu {percent:.0f} % ab. Projizieren Sie das DGM für wahre Längen in ein lokales KBS um.</translation></message>
<message><source>Lengths in {unit}</source>
    <translation>Längen in {unit}</translation></message>
<message><source>Level</source>
    <translation>Stufe</translation></message>
<message><source>Level 1 has one cell across the data, and each further level halves the cells. Empty: chosen by cross-validation, unless there is a threshold.</source>
    <translation>Stufe 1 hat eine Masche über die ganzen Daten, und jede weitere Stufe halbiert die Maschen. Leer: durch Kreuzvalidierung gewählt, sofern kein Schwellenwert angegeben ist.</translation></message>
<message><source>Level and size in cells</source>
    <translation>Stufe und Größe in Zellen</translation></message>
<message><source>Level {level}: grid {columns} × {rows}, largest deviation {deviation:.4g}.</source>
    <translation>Stufe {level}: Gitter {columns} × {rows}, größte Abweichung {deviation:.4g}.</translation></message>
<message><source>Level {level}: {size} × {size} cells</source>
    <translation>Stufe {level}: {size} × {size} Zellen</translation></message>
<message><source>Levels of the B-spline</source>
    <translation>Stufen des B-Splines</translation></message>
<message><source>Limit of the mesh's error against the DEM</source>
    <translation>Fehlerschranke des Netzes gegenüber dem DGM</translation></message>
<message><source>Line-of-sight mask</source>
    <translation>Maske der Tracks</translation></message>
<message><source>Line-of-sight sigma</source>
    <translation>Standardabweichung in Blickrichtung</translation></message>
<message><source>Line-of-sight velocity</source>
    <translation>Geschwindigkeit in Blickrichtung</translation></message>
<message><source>Linear</source>
    <translation>Linear</translation></message>
<message><source>Linear nodal functions, NQ = {nq}, NW = {nw}.</source>
    <translation>Lineare Knotenfunktionen, NQ = {nq}, NW = {nw}.</translation></message>
<message><source>Locking depth (km)</source>
    <translation>Blockiertiefe (km)</translation></message>
<message><source>Locking depth of the faults (km)</source>
    <translation>Blockiertiefe der Verwerfungen (km)</translation></message>
<message><source>Log</source>
    <translation>Protokoll</translation></message>
<message><source>Longitude</source>
    <translation>Länge</translation></message>
<message><source>Longitude and latitude</source>
    <translation>Länge und Breite</translation></message>
<message><source>Longitude {lon:g} and latitude {lat:g} are no position in degrees. Check the order of the columns. Load a table in projected coordinates as a layer instead.</source>
    <translation>Länge {lon:g} und Breite {lat:g} sind keine Position in Grad. Prüfen Sie die Reihenfolge der Spalten. Laden Sie eine Tabelle mit projizierten Koordinaten stattdessen als Layer.</translation></message>
<message><source>Look vector, east</source>
    <translation>Blickvektor, Ost</translation></message>
<message><source>Look vector, north</source>
    <translation>Blickvektor, Nord</translation></message>
<message><source>Look vector, up</source>
    <translation>Blickvektor, vertikal</translation></message>
<message><source>Lower cells are raised to it, such as 0 for rainfall. Empty: no limit.</source>
    <translation>Niedrigere Zellen werden darauf angehoben, etwa 0 bei Niederschlag. Leer: keine Grenze.</translation></message>
<message><source>MINIMUM is {low:g} and MAXIMUM is {high:g}. The minimum must be the smaller.</source>
    <translation>MINIMUM ist {low:g} und MAXIMUM ist {high:g}. Das Minimum muss kleiner sein.</translation></message>
<message><source>Manual</source>
    <translation>Handbuch (englisch)</translation></message>
<message><source>Many passpoints lie beside '{name}'. Check that they were picked on this very image, and not on a larger one.</source>
    <translation>Viele Passpunkte liegen neben '{name}'. Prüfen Sie, ob sie auf genau diesem Bild gemessen wurden und nicht auf einem größeren.</translation></message>
<message><source>MapInfo files store a missing number as 0. Use a GeoPackage.</source>
    <translation>MapInfo-Dateien speichern eine fehlende Zahl als 0. Verwenden Sie ein GeoPackage.</translation></message>
<message><source>Mask distance</source>
    <translation>Maskierungsabstand</translation></message>
<message><source>Mask distance: {distance:,.10g} (chosen from the data).</source>
    <translation>Maskenabstand: {distance:,.10g} (aus den Daten gewählt).</translation></message>
<message><source>Matérn</source>
    <translation>Matérn</translation></message>
<message><source>Maximum shear</source>
    <translation>Maximale Scherung</translation></message>
<message><source>Mean</source>
    <translation>Mittel</translation></message>
<message><source>Mean absolute error at withheld cells</source>
    <translation>Mittlerer Fehlerbetrag in den zurückgehaltenen Zellen</translation></message>
<message><source>Mean angular error, degrees</source>
    <translation>Durchschnittlicher Winkelfehler, Grad</translation></message>
<message><source>Mean angular error, radians</source>
    <translation>Durchschnittlicher Winkelfehler, Bogenmaß</translation></message>
<message><source>Mean endpoint error, pixels</source>
    <translation>Durchschnittlicher Endpunktfehler, Pixel</translation></message>
<message><source>Mean error</source>
    <translation>Durchschnittlicher Fehler</translation></message>
<message><source>Mean error, up</source>
    <translation>Durchschnittlicher Fehler, vertikal</translation></message>
<message><source>Mean horizontal leave-one-out error (mm/yr), with residuals or report</source>
    <translation>Durchschnittlicher horizontaler Kreuzvalidierungsfehler (mm/a), mit Residuen oder Bericht</translation></message>
<message><source>Mean horizontal leave-one-out error without outliers (mm/yr)</source>
    <translation>Durchschnittlicher horizontaler Kreuzvalidierungsfehler ohne Ausreißer (mm/a)</translation></message>
<message><source>Mean length of the motion</source>
    <translation>Mittlerer Betrag der Bewegung</translation></message>
<message><source>Mean of B-spline and thin-plate spline</source>
    <translation>Mittel aus B-Spline und Dünnplattenspline</translation></message>
<message><source>Mean quality</source>
    <translation>Mittlere Qualität</translation></message>
<message><source>Means along each trace, with one sigma, for up to {most} faults whose slip the stations determine. Rates are in mm/yr. Strike slip is right-lateral and includes the creep, and a negative opening is shortening. Faults are taken as vertical, and one that is missing from the layer lends its slip to its neighbours.</source>
    <translation>Mittel entlang jeder Linie mit einfacher Standardabweichung, für bis zu {most} Verwerfungen, deren Versatz die Stationen bestimmen. Die Raten sind in mm/a. Der Seitenversatz zählt dextral positiv und enthält das Kriechen; eine negative Öffnung ist Verkürzung. Verwerfungen gelten als senkrecht, und fehlt eine im Layer, so geht ihr Versatz auf ihre Nachbarn über.</translation></message>
<message><source>Measurement noise cannot be propagated, because the stations have no sigmas. Name the sigma fields or a covariance file, or use the prediction error.</source>
    <translation>Das Messrauschen lässt sich nicht fortpflanzen, weil die Stationen keine Standardabweichungen haben. Geben Sie deren Felder oder eine Kovarianzdatei an, oder verwenden Sie den Prädiktionsfehler.</translation></message>
<message><source>Measures where each pixel of an earlier image or DEM has gone in a later one, to a fraction of a pixel. Brightness, grids and CRSs may differ. The result lies on the earlier image's grid: dx and dy on the ground, east and north, and a quality from 0 to 1. Below a quality of 0.5, as on water and clouds, the motion is a guess.

Example: give two satellite images of a glacier, a time span of 16 days and polygons on bare rock. You get the ice's velocity in m/day, and the noise on the rock.</source>
    <translation>Misst auf Bruchteile eines Pixels, wohin jedes Pixel eines früheren Bildes oder DGM in einem späteren gewandert ist. Helligkeit, Gitter und KBS dürfen verschieden sein. Das Ergebnis liegt auf dem Gitter des früheren Bildes: dx und dy im Gelände nach Osten und Norden und eine Qualität von 0 bis 1. Unter einer Qualität von 0,5, etwa auf Wasser und Wolken, ist die Bewegung nur geraten.

Beispiel: Geben Sie zwei Satellitenbilder eines Gletschers, eine Zeitspanne von 16 Tagen und Polygone auf blankem Fels an. Sie erhalten die Geschwindigkeit des Eises in m/Tag und das Rauschen auf dem Fels.</translation></message>
<message><source>Median error</source>
    <translation>Median des Fehlers</translation></message>
<message><source>Merge distance (m)</source>
    <translation>Abstand zum Zusammenfassen (m)</translation></message>
<message><source>Mesh</source>
    <translation>Netz</translation></message>
<message><source>Mesh tolerance (height units)</source>
    <translation>Netztoleranz (Höheneinheiten)</translation></message>
<message><source>Method</source>
    <translation>Methode</translation></message>
<message><source>Metres</source>
    <translation>Meter</translation></message>
<message><source>Metres on the ground for 1 mm/yr of an arrow or 1 nanostrain/yr of a cross. Empty: chosen so that few symbols overlap, and logged.</source>
    <translation>Meter in der Natur für 1 mm/a eines Pfeils oder 1 Nanostrain/a eines Kreuzes. Leer: so gewählt, dass sich wenige Symbole überdecken, und protokolliert.</translation></message>
<message><source>Minimum quality</source>
    <translation>Mindestqualität</translation></message>
<message><source>Misfit</source>
    <translation>Verbleibende Abweichung</translation></message>
<message><source>Misfits after the interpolation</source>
    <translation>Abweichungen nach der Restklaffungsverteilung</translation></message>
<message><source>Modified Shepard</source>
    <translation>Modifizierte Shepard-Methode</translation></message>
<message><source>Modified Shepard as in ALGLIB</source>
    <translation>Modifizierte Shepard-Methode wie in ALGLIB</translation></message>
<message><source>Modified Shepard: at least 5 are taken. Empty: 14, or 19 as in ALGLIB.</source>
    <translation>Modifizierte Shepard-Methode: Es werden mindestens 5 genommen. Leer: 14, oder 19 wie in ALGLIB.</translation></message>
<message><source>Modified Shepard: the neighbours that shape it. Empty: 18, or 13 as in ALGLIB.</source>
    <translation>Modifizierte Shepard-Methode: die Nachbarn, die sie formen. Leer: 18, oder 13 wie in ALGLIB.</translation></message>
<message><source>Modified Shepard: the polynomial that is fitted through each passpoint.</source>
    <translation>Modifizierte Shepard-Methode: das Polynom, das durch jeden Passpunkt gelegt wird.</translation></message>
<message><source>Moment rates are for a thickness of {thickness:g} km and a rigidity of {rigidity:g} GPa.</source>
    <translation>Die Momentraten gelten für eine Mächtigkeit von {thickness:g} km und einen Schermodul von {rigidity:g} GPa.</translation></message>
<message><source>More levels follow the passpoints more closely. Empty: by cross-validation.</source>
    <translation>Mehr Stufen folgen den Passpunkten enger. Leer: durch Kreuzvalidierung.</translation></message>
<message><source>Most maps fit a conformal plane, but some are drawn in plain degrees. Automatic takes plain degrees if they fit far better.</source>
    <translation>Die meisten Karten passen zu einer konformen Ebene, manche sind aber unprojiziert in Grad gezeichnet. Automatisch nimmt Grad, wenn sie weit besser passen.</translation></message>
<message><source>Motion arrows</source>
    <translation>Bewegungspfeile</translation></message>
<message><source>Motion to the east</source>
    <translation>Bewegung nach Osten</translation></message>
<message><source>Motion to the north</source>
    <translation>Bewegung nach Norden</translation></message>
<message><source>Moves a layer by a raster of shifts from 'Correction grid', by an NTv2 file, or by one of PROJ's GeoTIFF grids or triangulations, also those of heights. The direction follows from the CRSs. Attributes, parts, curves, Z and M are kept. Bilinear interpolation gives the result that PROJ gives.

Example: choose a layer in EPSG:21781, CHENYX06a.gsb as the grid and EPSG:2056 as the output CRS, to bring it from LV03 to LV95.</source>
    <translation>Verschiebt einen Layer mit einem Verschiebungsraster aus 'Korrekturgitter', mit einer NTv2-Datei oder mit einem GeoTIFF-Gitter oder einer Triangulation von PROJ, auch solchen für Höhen. Die Richtung ergibt sich aus den KBS. Attribute, Teile, Kurven, Z und M bleiben erhalten. Die bilineare Interpolation liefert dasselbe Ergebnis wie PROJ.

Beispiel: Wählen Sie einen Layer in EPSG:21781, CHENYX06a.gsb als Gitter und EPSG:2056 als Ausgabe-KBS, um ihn von LV03 nach LV95 zu überführen.</translation></message>
<message><source>Moves a layer from the grid's target system back to its source system. It is needed only where the CRSs do not show that.</source>
    <translation>Überführt einen Layer aus dem Zielsystem des Gitters zurück in dessen Ausgangssystem. Nur nötig, wo die KBS das nicht erkennen lassen.</translation></message>
<message><source>Moving area</source>
    <translation>Bewegtes Gebiet</translation></message>
<message><source>Multilevel B-spline</source>
    <translation>Multilevel-B-Spline</translation></message>
<message><source>Multilevel B-spline: levels {levels}, passes over each level {passes}.</source>
    <translation>Multilevel-B-Spline: Stufen {levels}, Durchgänge je Stufe {passes}.</translation></message>
<message><source>Multiplies the stated sigmas. Empty: 1, or less if the nugget is empty too and the points agree far better than their sigmas allow.</source>
    <translation>Multipliziert die angegebenen Standardabweichungen. Leer: 1, oder weniger, wenn auch das Nugget leer ist und die Punkte weit besser zusammenpassen, als ihre Standardabweichungen erwarten lassen.</translation></message>
<message><source>Multipoints were split, so that each point has its own values.</source>
    <translation>Multipunkte wurden zerlegt, damit jeder Punkt eigene Werte hat.</translation></message>
<message><source>NQ and NW must lie between 1 and 200.</source>
    <translation>NQ und NW müssen zwischen 1 und 200 liegen.</translation></message>
<message><source>NQ: neighbours of a nodal function</source>
    <translation>NQ: Nachbarn einer Knotenfunktion</translation></message>
<message><source>NTv2 file</source>
    <translation>NTv2-Datei</translation></message>
<message><source>NTv2 files (*.gsb);;NTv2 text files (*.gsa)</source>
    <translation>NTv2-Dateien (*.gsb);;NTv2-Textdateien (*.gsa)</translation></message>
<message><source>NTv2, gsb, gsa, PROJ, tinshift, geoid, grid shift, datum, bilinear, biquadratic, bicubic, transform</source>
    <translation>NTv2, gsb, gsa, PROJ, tinshift, Geoid, Gittertransformation, Datum, bilinear, biquadratisch, bikubisch, transformieren</translation></message>
<message><source>NTv2, gsb, tinshift, grid shift, datum, PROJ, distortion, control points, export</source>
    <translation>NTv2, gsb, tinshift, Gittertransformation, Datum, PROJ, Verzerrung, Passpunkte, Export</translation></message>
<message><source>NW: passpoints that a point blends</source>
    <translation>NW: Passpunkte, aus denen ein Punkt gemittelt wird</translation></message>
<message><source>Name</source>
    <translation>Name</translation></message>
<message><source>Nearest neighbour</source>
    <translation>Nächster Nachbar</translation></message>
<message><source>Nearest neighbour keeps the values, as classes need, and may move them by half a pixel. Automatic takes it for palettes and classes with names, and bilinear for all else.</source>
    <translation>Nächster Nachbar erhält die Werte, wie Klassen es brauchen, und kann sie um ein halbes Pixel versetzen. Automatisch nimmt ihn für Paletten und benannte Klassen, sonst bilinear.</translation></message>
<message><source>Neither '{path}' nor its subfolders hold a velocity raster with a name such as vel.geo.tif. Give the files' name as LOS_VELOCITY, or choose them as track layers.</source>
    <translation>Weder '{path}' noch seine Unterordner enthalten ein Geschwindigkeitsraster mit einem Namen wie vel.geo.tif. Geben Sie den Namen der Dateien als LOS_VELOCITY an oder wählen Sie sie als Track-Layer.</translation></message>
<message><source>Neither a pole nor stable stations were given: all count as stable.</source>
    <translation>Weder ein Pol noch stabile Stationen sind angegeben: Alle gelten als stabil.</translation></message>
<message><source>New passpoint layer</source>
    <translation>Neuer Passpunktlayer</translation></message>
<message><source>Next to a fold</source>
    <translation>Neben einer Faltung</translation></message>
<message><source>Next to an overshoot</source>
    <translation>Neben einem Überschwinger</translation></message>
<message><source>No .prj file was written for the mesh, since it would also apply to '{other}'. Give the mesh another name to get one.</source>
    <translation>Für das Netz wurde keine .prj-Datei geschrieben, da sie auch für '{other}' gelten würde. Geben Sie dem Netz einen anderen Namen, um eine zu erhalten.</translation></message>
<message><source>No Dask scheduler answers at '{address}': {cause}. Give an address such as tcp://host:8786, and check that the scheduler runs.</source>
    <translation>Unter '{address}' antwortet kein Dask-Scheduler: {cause}. Geben Sie eine Adresse wie tcp://host:8786 an, und prüfen Sie, ob der Scheduler läuft.</translation></message>
<message><source>No cell lies within the mask distance of a point, so the raster would be empty. Check the extent and its CRS, or raise the mask distance, which is in metres.</source>
    <translation>Keine Zelle liegt innerhalb des Maskenabstands eines Punktes, das Raster wäre also leer. Prüfen Sie die Ausdehnung und ihr KBS, oder erhöhen Sie den Maskenabstand, der in Metern gilt.</translation></message>
<message><source>No cell's centre lies near enough to the data, so the raster would be empty. Check the extent and its CRS, use smaller cells, or raise the mask distance (m).</source>
    <translation>Keine Zellmitte liegt nahe genug an den Daten, das Raster bliebe also leer. Prüfen Sie die Ausdehnung und ihr KBS, wählen Sie kleinere Zellen oder erhöhen Sie den Maskenabstand (m).</translation></message>
<message><source>No component of the motion is determined anywhere: one viewing direction cannot tell horizontal from vertical motion. Add an overlapping track of the opposite pass, add three or more stations, or assume that the motion is only vertical or only horizontal.</source>
    <translation>Keine Komponente der Bewegung ist irgendwo bestimmt: Eine Blickrichtung kann horizontale und vertikale Bewegung nicht trennen. Ergänzen Sie einen überlappenden Track der entgegengesetzten Flugrichtung oder mindestens drei Stationen, oder nehmen Sie eine rein vertikale oder rein horizontale Bewegung an.</translation></message>
<message><source>No constraint point is left. Place at least six on textured ground.</source>
    <translation>Es bleibt kein Bedingungspunkt übrig. Setzen Sie mindestens sechs auf Gelände mit Textur.</translation></message>
<message><source>No fault lies near the stations, so none was used. Check their CRS.</source>
    <translation>Keine Verwerfung liegt in der Nähe der Stationen, daher wurde keine verwendet. Prüfen Sie ihr KBS.</translation></message>
<message><source>No passpoint has a target position, or a source and a target height.</source>
    <translation>Kein Passpunkt hat eine Ziellage oder eine Ausgangs- und eine Zielhöhe.</translation></message>
<message><source>No passpoint is enabled. Check the enable field and the weights.</source>
    <translation>Kein Passpunkt ist aktiv. Prüfen Sie das Aktiv-Feld und die Gewichte.</translation></message>
<message><source>No passpoint lies on or around '{name}'. Check that both are in the same system.</source>
    <translation>Kein Passpunkt liegt auf oder um '{name}'. Prüfen Sie, ob beide im selben System liegen.</translation></message>
<message><source>No pixel has a motion that stays within both images. Check the extents and units.</source>
    <translation>Kein Pixel hat eine Bewegung, die in beiden Bildern bleibt. Prüfen Sie Ausdehnungen und Einheiten.</translation></message>
<message><source>No pixel has a value in both images. Check their extents, CRSs and nodata values.</source>
    <translation>Kein Pixel hat in beiden Bildern einen Wert. Prüfen Sie Ausdehnungen, KBS und Leerwerte.</translation></message>
<message><source>No pixel has both a motion and a true one. Check the extents and nodata values.</source>
    <translation>Kein Pixel hat zugleich eine Bewegung und eine wahre Bewegung. Prüfen Sie Ausdehnungen und Leerwerte.</translation></message>
<message><source>No pixel of any track lies within the extent. Check the extent and its CRS.</source>
    <translation>Kein Pixel eines Tracks liegt in der Ausdehnung. Prüfen Sie die Ausdehnung und ihr KBS.</translation></message>
<message><source>No pixel reaches the quality {least:g}. Lower the minimum quality.</source>
    <translation>Kein Pixel erreicht die Qualität {least:g}. Senken Sie die Mindestqualität.</translation></message>
<message><source>No point can be withheld for cross-validation. {reason}</source>
    <translation>Für die Kreuzvalidierung kann kein Punkt zurückgehalten werden. {reason}</translation></message>
<message><source>No point name occurs in both {first} ({first_names}) and {second} ({second_names}). Give the points the same names in both lists.</source>
    <translation>Kein Punktname kommt sowohl in {first} ({first_names}) als auch in {second} ({second_names}) vor. Geben Sie den Punkten in beiden Listen dieselben Namen.</translation></message>
<message><source>No residual correction</source>
    <translation>Keine Restklaffungsverteilung</translation></message>
<message><source>No sheet of {file} has rows of numbers. Check the file.</source>
    <translation>Kein Blatt von {file} hat Zeilen mit Zahlen. Prüfen Sie die Datei.</translation></message>
<message><source>No significant strike slip</source>
    <translation>Kein signifikanter Seitenversatz</translation></message>
<message><source>No station fixes the zero of {components}. The values and their sigmas are relative to the mean over all that the tracks cover. To change that, keep the tracks' own zero (ZERO), or give stable ground (STABLE_GROUND).</source>
    <translation>Keine Station legt den Nullpunkt von {components} fest. Die Werte und ihre Sigmas beziehen sich auf das Mittel über alles, was die Tracks abdecken. Um das zu ändern, behalten Sie den Nullpunkt der Tracks (ZERO) oder geben Sie stabiles Gelände an (STABLE_GROUND).</translation></message>
<message><source>No station has a positive east or north sigma, so all have equal weight.</source>
    <translation>Keine Station hat eine positive Standardabweichung in Ost oder Nord, daher haben alle dasselbe Gewicht.</translation></message>
<message><source>No station has a positive up sigma, so up velocities have equal weight.</source>
    <translation>Keine Station hat eine positive vertikale Standardabweichung, daher haben die Vertikalgeschwindigkeiten dasselbe Gewicht.</translation></message>
<message><source>No station has an up velocity, so a tilt of vu across the whole area cannot be told from the tracks' ramps. Most of it is removed with them.</source>
    <translation>Keine Station hat eine Vertikalgeschwindigkeit, daher ist eine Neigung von vu über das ganze Gebiet nicht von den Rampen der Tracks zu trennen. Sie wird größtenteils mit ihnen entfernt.</translation></message>
<message><source>No station lies in the swath of profile {number}. Check its place and WIDTH.</source>
    <translation>Im Streifen von Profil {number} liegt keine Station. Prüfen Sie seine Lage und WIDTH.</translation></message>
<message><source>No station of {file} has both a flag, which marks it as estimated, and a position in {positions}. Choose the two files of one solution.</source>
    <translation>Keine Station von {file} hat sowohl ein Flag, das sie als geschätzt ausweist, als auch eine Position in {positions}. Wählen Sie die beiden Dateien derselben Lösung.</translation></message>
<message><source>No style file for '{path}': another layer has its name.</source>
    <translation>Keine Stildatei für '{path}': Ein anderer Layer trägt denselben Namen.</translation></message>
<message><source>No symbol falls on a cell with a value. Use a closer spacing.</source>
    <translation>Kein Symbol fällt auf eine Zelle mit Wert. Verwenden Sie einen kleineren Abstand.</translation></message>
<message><source>No transformation</source>
    <translation>Keine Transformation</translation></message>
<message><source>No value is negative, but the surface falls to {least:.3g}. MINIMUM keeps it at 0.</source>
    <translation>Kein Wert ist negativ, aber die Fläche fällt bis {least:.3g}. MINIMUM hält sie bei 0.</translation></message>
<message><source>Nodal function</source>
    <translation>Knotenfunktion</translation></message>
<message><source>Noise of a pixel</source>
    <translation>Rauschen eines Pixels</translation></message>
<message><source>Noise on stable ground, east</source>
    <translation>Rauschen auf stabilem Gelände, Ost</translation></message>
<message><source>Noise on stable ground, north</source>
    <translation>Rauschen auf stabilem Gelände, Nord</translation></message>
<message><source>None of the stable ground lies where the tracks determine the motion. Check its CRS, and draw it where the tracks overlap.</source>
    <translation>Das stabile Gelände liegt nirgends dort, wo die Tracks die Bewegung bestimmen. Prüfen Sie sein KBS und zeichnen Sie es dort, wo sich die Tracks überlappen.</translation></message>
<message><source>None of the {count} stations lies within {reach:,.0f} km of a track, so they are not used. Check their CRS.</source>
    <translation>Keine der {count} Stationen liegt näher als {reach:,.0f} km an einem Track, daher werden sie nicht verwendet. Prüfen Sie ihr KBS.</translation></message>
<message><source>Normal errors</source>
    <translation>Normalverteilte Fehler</translation></message>
<message><source>Normal, to the left (mm/yr)</source>
    <translation>Quer, nach links (mm/a)</translation></message>
<message><source>Normalised interpolation error</source>
    <translation>Normierter Interpolationsfehler</translation></message>
<message><source>North</source>
    <translation>Nord</translation></message>
<message><source>North is determined somewhere (1 or 0)</source>
    <translation>Nord ist irgendwo bestimmt (1 oder 0)</translation></message>
<message><source>North is not determined, because the look vectors hardly see it, so vn is empty. Its unknown share is part of the other components' sigmas. Three or more stations give it.</source>
    <translation>Nord ist nicht bestimmt, weil die Blickvektoren es kaum sehen; vn bleibt leer. Sein unbekannter Anteil steckt in den Sigmas der anderen Komponenten. Drei oder mehr Stationen liefern es.</translation></message>
<message><source>North sigma</source>
    <translation>Standardabweichung Nord</translation></message>
<message><source>North velocity</source>
    <translation>Nordgeschwindigkeit</translation></message>
<message><source>North-south strain rate (eyy)</source>
    <translation>Dehnungsrate Nord-Süd (eyy)</translation></message>
<message><source>Not significant at 95 %</source>
    <translation>Nicht signifikant bei 95 %</translation></message>
<message><source>Note</source>
    <translation>Hinweis</translation></message>
<message><source>Number of passpoints</source>
    <translation>Anzahl der Passpunkte</translation></message>
<message><source>Number of patches</source>
    <translation>Anzahl der Patches</translation></message>
<message><source>Number of points (splines)</source>
    <translation>Anzahl der Punkte (Splines)</translation></message>
<message><source>Number of points without a partner</source>
    <translation>Anzahl der Punkte ohne Partner</translation></message>
<message><source>Number of stations</source>
    <translation>Anzahl der Stationen</translation></message>
<message><source>Number of the best method</source>
    <translation>Nummer der besten Methode</translation></message>
<message><source>Number of the method used</source>
    <translation>Nummer der verwendeten Methode</translation></message>
<message><source>Numbers, also as text. Empty: the Z of the geometries.</source>
    <translation>Zahlen, auch als Text. Leer: das Z der Geometrien.</translation></message>
<message><source>OUTPUT has to be a GeoPackage, which ends in .gpkg. 'Correct vector layer' writes one layer or drawing to any format.</source>
    <translation>OUTPUT muss ein GeoPackage sein, das auf .gpkg endet. 'Vektorlayer korrigieren' schreibt einen Layer oder eine Zeichnung in jedes Format.</translation></message>
<message><source>Of {count} constraint points, {outside} lie outside the image or on its border, {repeated} repeat a pixel, {void} touch nodata and {flat} have a zero gradient. These are left out.</source>
    <translation>Von {count} Bedingungspunkten liegen {outside} außerhalb des Bildes oder auf seinem Rand, {repeated} wiederholen ein Pixel, {void} berühren Leerwerte und {flat} haben den Gradienten null. Diese werden ausgelassen.</translation></message>
<message><source>Of {total} faults, {near} lie near the stations and repeat no other. The stations determine the slip of {known}. Strike slip is right-lateral; rates are in mm/yr.</source>
    <translation>Verwerfungen: {total}, davon nahe den Stationen und nicht doppelt: {near}, davon mit bestimmbarer Versatzrate: {known}. Der Seitenversatz zählt dextral positiv, die Raten sind in mm/a.</translation></message>
<message><source>Offset</source>
    <translation>Versatz</translation></message>
<message><source>Offset removed, east</source>
    <translation>Abgezogener Versatz, Ost</translation></message>
<message><source>Offset removed, north</source>
    <translation>Abgezogener Versatz, Nord</translation></message>
<message><source>Offsets and ramps of the tracks</source>
    <translation>Versätze und Rampen der Tracks</translation></message>
<message><source>On stable ground</source>
    <translation>Auf stabilem Gelände</translation></message>
<message><source>One or two stations could only set the zero, so they are not used.</source>
    <translation>Eine oder zwei Stationen könnten nur den Nullpunkt festlegen und werden daher nicht verwendet.</translation></message>
<message><source>One or two stations only shift the field, so that it has their mean velocity.</source>
    <translation>Eine oder zwei Stationen verschieben das Feld nur, sodass es ihre mittlere Geschwindigkeit hat.</translation></message>
<message><source>One row for each method, the best first.</source>
    <translation>Eine Zeile je Methode, die beste zuerst.</translation></message>
<message><source>One side of the passpoints is in degrees and the other is not, so the transformation has to turn and scale. Choose Helmert or affine.</source>
    <translation>Eine Seite der Passpunkte ist in Grad gegeben und die andere nicht. Die Transformation muss daher drehen und skalieren. Wählen Sie Helmert oder affin.</translation></message>
<message><source>One standard deviation, in the velocities' unit. It weights the station.</source>
    <translation>Die einfache Standardabweichung in der Einheit der Geschwindigkeiten. Sie gewichtet die Station.</translation></message>
<message><source>One viewing direction alone cannot tell horizontal from vertical motion, and needs stations or one of these assumptions.</source>
    <translation>Eine Blickrichtung allein kann horizontale nicht von vertikaler Bewegung trennen und braucht Stationen oder eine dieser Annahmen.</translation></message>
<message><source>Only needed if the later image holds the same thing in another band.</source>
    <translation>Nur nötig, wenn das spätere Bild dasselbe in einem anderen Kanal enthält.</translation></message>
<message><source>Only one of '{name}' and '{other}' has a CRS. Both are taken to be in it.</source>
    <translation>Von '{name}' und '{other}' hat nur eines ein KBS. Es wird für beide angenommen.</translation></message>
<message><source>Only projected LTOP coordinates ($$PK) can be read. Convert the file.</source>
    <translation>Nur LTOP-Projektionskoordinaten ($$PK) können gelesen werden. Wandeln Sie die Datei um.</translation></message>
<message><source>Only the first {most} profiles are plotted.</source>
    <translation>Nur die ersten {most} Profile werden gezeichnet.</translation></message>
<message><source>Only the selected features moved, so they may part from their neighbours.</source>
    <translation>Nur die gewählten Objekte wurden verschoben und können sich daher von ihren Nachbarn lösen.</translation></message>
<message><source>Only {count} pixels of the stable ground match well, so the offset rests on guesses. Draw it on ground with more texture.</source>
    <translation>Nur {count} Pixel des stabilen Geländes sind gut zugeordnet, daher ist der Versatz nur geraten. Zeichnen Sie es auf Gelände mit mehr Textur.</translation></message>
<message><source>Only {count} pixels of the stable ground match well, which fixes no affine fit. Draw it on ground with more texture, or fit a shift.</source>
    <translation>Nur {count} Pixel des stabilen Geländes sind gut zugeordnet, was keine affine Anpassung festlegt. Zeichnen Sie es auf Gelände mit mehr Textur, oder passen Sie eine Verschiebung an.</translation></message>
<message><source>Only {share:.0%} of the pixels have a quality of {trusted} or more. The rest is little better than a guess: look at the quality band before you use the result.</source>
    <translation>Nur {share:.0%} der Pixel haben eine Qualität von {trusted} oder mehr. Der Rest ist kaum besser als geraten: Sehen Sie sich den Kanal quality an, bevor Sie das Ergebnis verwenden.</translation></message>
<message><source>Opening</source>
    <translation>Öffnung</translation></message>
<message><source>Optical flow</source>
    <translation>Optischer Fluss</translation></message>
<message><source>Origin rate (mm/yr)</source>
    <translation>Ursprungsrate (mm/a)</translation></message>
<message><source>Original Shepard</source>
    <translation>Originale Shepard-Methode</translation></message>
<message><source>Original Shepard: a passpoint's weight falls with this power of the distance.</source>
    <translation>Originale Shepard-Methode: Das Gewicht eines Passpunkts fällt mit dieser Potenz des Abstands.</translation></message>
<message><source>Other tolerances</source>
    <translation>Andere Toleranzen</translation></message>
<message><source>Outlier in east and north</source>
    <translation>Ausreißer in Ost und Nord</translation></message>
<message><source>Outlier in up</source>
    <translation>Vertikaler Ausreißer</translation></message>
<message><source>Outliers</source>
    <translation>Ausreißer</translation></message>
<message><source>Outliers, with residuals or report</source>
    <translation>Ausreißer, mit Residuen oder Bericht</translation></message>
<message><source>Outlines of a glacier or slide that hold it at both times. The ground inside and outside them is followed separately, so that rock cannot hold the ice still.</source>
    <translation>Umrisse eines Gletschers oder einer Rutschung, die diese zu beiden Zeitpunkten umfassen. Das Gelände innerhalb und außerhalb wird getrennt verfolgt, damit der Fels das Eis nicht festhält.</translation></message>
<message><source>Output CRS</source>
    <translation>Ausgabe-KBS</translation></message>
<message><source>Overrules the format and the header. The result is always in mm/yr.</source>
    <translation>Hat Vorrang vor Format und Kopfzeile. Das Ergebnis ist immer in mm/a.</translation></message>
<message><source>PLY mesh (*.ply)</source>
    <translation>PLY-Netz (*.ply)</translation></message>
<message><source>POLE_COVARIANCE is not a covariance matrix. Give six numbers, separated by spaces, in the order xx xy xz yy yz zz.</source>
    <translation>POLE_COVARIANCE ist keine Kovarianzmatrix. Geben Sie sechs durch Leerzeichen getrennte Zahlen in der Reihenfolge xx xy xz yy yz zz an.</translation></message>
<message><source>PROJ cannot convert heights from {crs} here, probably for lack of its grid. They were taken as ellipsoidal, and may be up to 100 m off. Install the grid, and run again.</source>
    <translation>PROJ kann hier keine Höhen aus {crs} umrechnen, wohl weil sein Gitter fehlt. Sie gelten als ellipsoidisch und können um bis zu 100 m falsch liegen. Installieren Sie das Gitter, und starten Sie erneut.</translation></message>
<message><source>PROJ grid</source>
    <translation>PROJ-Gitter</translation></message>
<message><source>PROJ triangulation</source>
    <translation>PROJ-Triangulation</translation></message>
<message><source>PROJ_GRID has {columns} by {rows} nodes, {step:g}° apart. It is not masked: {share:.0%} of them lie beyond the mask distance, and are extrapolated.</source>
    <translation>PROJ_GRID hat {columns} mal {rows} Knoten im Abstand von {step:g}°. Es ist nicht maskiert: {share:.0%} davon liegen jenseits des Maskenabstands und sind extrapoliert.</translation></message>
<message><source>Parallel, ahead (mm/yr)</source>
    <translation>Parallel, voraus (mm/a)</translation></message>
<message><source>Parameter</source>
    <translation>Parameter</translation></message>
<message><source>Parameters, accuracy, plots, the blunder test and all passpoints.</source>
    <translation>Parameter, Genauigkeit, Diagramme, der Test auf grobe Fehler und alle Passpunkte.</translation></message>
<message><source>Part of the extent lies where the source or the target CRS is not defined. Check both CRSs, or choose a smaller extent.</source>
    <translation>Ein Teil der Ausdehnung liegt dort, wo das Ausgangs- oder das Ziel-KBS nicht definiert ist. Prüfen Sie beide KBS, oder wählen Sie eine kleinere Ausdehnung.</translation></message>
<message><source>Passpoint</source>
    <translation>Passpunkt</translation></message>
<message><source>Passpoint fields: {fields}.</source>
    <translation>Felder der Passpunkte: {fields}.</translation></message>
<message><source>Passpoint name</source>
    <translation>Passpunktname</translation></message>
<message><source>Passpoint residuals</source>
    <translation>Restklaffungen der Passpunkte</translation></message>
<message><source>Passpoints</source>
    <translation>Passpunkte</translation></message>
<message><source>Passpoints conflict: their residuals differ too much for their distance. This does not exclude them, so the correction can change abruptly between them. Disable one of a pair to avoid that. Pairs ({count}), the worst first: {names}</source>
    <translation>Passpunkte widersprechen sich: Ihre Restklaffungen unterscheiden sich für ihren Abstand zu stark. Sie werden deshalb nicht ausgeschlossen, sodass die Korrektur zwischen ihnen springen kann. Deaktivieren Sie je Paar einen, um das zu vermeiden. Paare ({count}), die schlimmsten zuerst: {names}</translation></message>
<message><source>Passpoints conflict: they have the same source position but different targets. Each such place goes to the weighted mean of its targets. Pairs ({count}): {names}</source>
    <translation>Passpunkte widersprechen sich: Sie haben dieselbe Ausgangslage, aber verschiedene Ziele. Jede solche Stelle kommt auf das gewichtete Mittel ihrer Ziele. Paare ({count}): {names}</translation></message>
<message><source>Passpoints in conflict</source>
    <translation>Widersprüchliche Passpunkte</translation></message>
<message><source>Passpoints in the fit</source>
    <translation>Passpunkte in der Ausgleichung</translation></message>
<message><source>Passpoints next to a fold</source>
    <translation>Passpunkte neben einer Faltung</translation></message>
<message><source>Passpoints of {file}</source>
    <translation>Passpunkte aus {file}</translation></message>
<message><source>Passpoints that fail the blunder test</source>
    <translation>Passpunkte mit grobem Fehler</translation></message>
<message><source>Passpoints that fail the blunder test are left out, instead of only being named.</source>
    <translation>Passpunkte, die den Test auf grobe Fehler nicht bestehen, werden weggelassen statt nur genannt.</translation></message>
<message><source>Passpoints up to this length (%)</source>
    <translation>Passpunkte bis zu dieser Länge (%)</translation></message>
<message><source>Passpoints used</source>
    <translation>Verwendete Passpunkte</translation></message>
<message><source>Passpoints with only one target coordinate serve for heights alone: {names}</source>
    <translation>Passpunkte mit nur einer Zielkoordinate dienen allein den Höhen: {names}</translation></message>
<message><source>Passpoints without a source or a target were skipped ({count}): {names}</source>
    <translation>Passpunkte ohne Ausgangslage oder Ziel wurden übersprungen ({count}): {names}</translation></message>
<message><source>Passpoints without a weight ({count}) get the median weight, {weight:g}.</source>
    <translation>Passpunkte ohne Gewicht ({count}) erhalten den Median der Gewichte, {weight:g}.</translation></message>
<message><source>Passpoints, or the source list</source>
    <translation>Passpunkte oder Ausgangsliste</translation></message>
<message><source>Past {most:,} points the automatic method is the multilevel B-spline.</source>
    <translation>Bei mehr als {most:,} Punkten ist die automatische Methode der Multilevel-B-Spline.</translation></message>
<message><source>Patch polygons</source>
    <translation>Patch-Polygone</translation></message>
<message><source>Patches</source>
    <translation>Patches</translation></message>
<message><source>Patches by level</source>
    <translation>Patches nach Stufe</translation></message>
<message><source>Patches file</source>
    <translation>Patch-Datei</translation></message>
<message><source>Patches file (bytes)</source>
    <translation>Patch-Datei (Bytes)</translation></message>
<message><source>Patches to CAD surfaces</source>
    <translation>Patches in CAD-Flächen umwandeln</translation></message>
<message><source>Patches to mesh</source>
    <translation>Patches in Netz umwandeln</translation></message>
<message><source>Patches: {patches:,}. Cells: {cells:,}. Largest error: {largest:.4g}. RMSE: {rmse:.4g}. Summed deviation: {total:,.2f}.</source>
    <translation>Patches: {patches:,}. Zellen: {cells:,}. Größter Fehler: {largest:.4g}. RMSE: {rmse:.4g}. Summe der Abweichungen: {total:,.2f}.</translation></message>
<message><source>Peak</source>
    <translation>Gipfel</translation></message>
<message><source>Peaks</source>
    <translation>Gipfel</translation></message>
<message><source>Pixels</source>
    <translation>Pixel</translation></message>
<message><source>Pixels are averaged in cells of this size, and finer detail is lost. Half the size takes four times as long. Empty: about 16,000 cells with data, so finer for a smaller extent. It is logged.</source>
    <translation>Die Pixel werden in Zellen dieser Größe gemittelt, feinere Details gehen verloren. Die halbe Größe dauert viermal so lange. Leer: etwa 16 000 Zellen mit Daten, also feiner bei kleinerer Ausdehnung. Der Wert wird protokolliert.</translation></message>
<message><source>Pixels are averaged in cells of {size:,.6g} m: the resolution.</source>
    <translation>Die Pixel werden in Zellen von {size:,.6g} m gemittelt: Das ist die Auflösung.</translation></message>
<message><source>Pixels used</source>
    <translation>Verwendete Pixel</translation></message>
<message><source>Placement of the points (splines)</source>
    <translation>Verteilung der Punkte (Splines)</translation></message>
<message><source>Plane</source>
    <translation>Ebene</translation></message>
<message><source>Plate</source>
    <translation>Platte</translation></message>
<message><source>Points</source>
    <translation>Punkte</translation></message>
<message><source>Points in EPSG:4326 with name, ve, vn, vu, their sigmas se, sn, su, and the east-north correlation corr. What the file does not give is NULL.</source>
    <translation>Punkte in EPSG:4326 mit name, ve, vn, vu, deren Standardabweichungen se, sn, su und der Ost-Nord-Korrelation corr. Was die Datei nicht angibt, ist NULL.</translation></message>
<message><source>Points in any CRS, with velocities towards true east and north, and maybe up.</source>
    <translation>Punkte in beliebigem KBS mit Geschwindigkeiten nach geographisch Ost und Nord, wahlweise auch vertikal.</translation></message>
<message><source>Points or lines</source>
    <translation>Punkte oder Linien</translation></message>
<message><source>Points predicted</source>
    <translation>Prädizierte Punkte</translation></message>
<message><source>Points used</source>
    <translation>Verwendete Punkte</translation></message>
<message><source>Points with name, target_x, target_y, target_z and enable, and with weight and target_crs where these are known. A source height is the point's Z.</source>
    <translation>Punkte mit name, target_x, target_y, target_z und enable, dazu weight und target_crs, soweit bekannt. Eine Ausgangshöhe ist das Z des Punkts.</translation></message>
<message><source>Poisson's ratio must lie between -1 and 1.</source>
    <translation>Die Poissonzahl muss zwischen -1 und 1 liegen.</translation></message>
<message><source>Pole latitude (°)</source>
    <translation>Breite des Pols (°)</translation></message>
<message><source>Pole longitude (°)</source>
    <translation>Länge des Pols (°)</translation></message>
<message><source>Polygons</source>
    <translation>Polygone</translation></message>
<message><source>Polygons in any CRS.</source>
    <translation>Polygone in beliebigem KBS.</translation></message>
<message><source>Polygons of ground that stands still. The result has a mean of zero on them.</source>
    <translation>Polygone auf unbewegtem Gelände. Das Ergebnis ist auf ihnen im Mittel null.</translation></message>
<message><source>Polygons on ground that did not move. The motion of their good matches is removed everywhere as the offset between the images, and their scatter is the noise.</source>
    <translation>Polygone auf Gelände, das sich nicht bewegt hat. Die Bewegung ihrer guten Zuordnungen wird überall als Versatz zwischen den Bildern abgezogen, und ihre Streuung ist das Rauschen.</translation></message>
<message><source>Polynomial of order 2</source>
    <translation>Polynom 2. Grades</translation></message>
<message><source>Polynomial of order 3</source>
    <translation>Polynom 3. Grades</translation></message>
<message><source>Positions file</source>
    <translation>Positionsdatei</translation></message>
<message><source>Power</source>
    <translation>Exponent</translation></message>
<message><source>Predict velocity at points</source>
    <translation>Geschwindigkeit an Punkten prädizieren</translation></message>
<message><source>Predicted velocities</source>
    <translation>Prädizierte Geschwindigkeiten</translation></message>
<message><source>Prediction error</source>
    <translation>Prädiktionsfehler</translation></message>
<message><source>Principal strain rates</source>
    <translation>Hauptdehnungsraten</translation></message>
<message><source>Profile</source>
    <translation>Profil</translation></message>
<message><source>Profile lines</source>
    <translation>Profillinien</translation></message>
<message><source>Profile {number}</source>
    <translation>Profil {number}</translation></message>
<message><source>Projective (eight parameters)</source>
    <translation>Projektiv (acht Parameter)</translation></message>
<message><source>Propagated measurement noise</source>
    <translation>Fortgepflanztes Messrauschen</translation></message>
<message><source>QGIS can leave binary fields empty in a table that it adds to a database: {names}. A GeoPackage file of its own keeps them.</source>
    <translation>QGIS kann Binärfelder in einer Tabelle leer lassen, die es einer Datenbank hinzufügt: {names}. Eine eigene GeoPackage-Datei erhält sie.</translation></message>
<message><source>QGIS is too busy to reload the layer '{layer}', which shows an output. Remove it from the project, or choose another name.</source>
    <translation>QGIS ist zu beschäftigt, um den Layer '{layer}' neu zu laden, der eine Ausgabe zeigt. Entfernen Sie ihn aus dem Projekt, oder wählen Sie einen anderen Namen.</translation></message>
<message><source>QGIS turns labels and symbols clockwise, and CAD programs anticlockwise.</source>
    <translation>QGIS dreht Beschriftungen und Symbole im Uhrzeigersinn, CAD-Programme gegen den Uhrzeigersinn.</translation></message>
<message><source>Quadratic</source>
    <translation>Quadratisch</translation></message>
<message><source>Quadratic nodal functions, NQ = {nq}, NW = {nw}.</source>
    <translation>Quadratische Knotenfunktionen, NQ = {nq}, NW = {nw}.</translation></message>
<message><source>Quality</source>
    <translation>Qualität</translation></message>
<message><source>Quality below {trusted}</source>
    <translation>Qualität unter {trusted}</translation></message>
<message><source>Quarter a patch by its</source>
    <translation>Kriterium für das Vierteln eines Patches</translation></message>
<message><source>RMS</source>
    <translation>RMS</translation></message>
<message><source>RMS deviation</source>
    <translation>Quadratisches Mittel der Abweichungen</translation></message>
<message><source>RMS deviation (mm/yr)</source>
    <translation>RMS der Abweichungen (mm/a)</translation></message>
<message><source>RMS deviation at the points</source>
    <translation>RMS-Abweichung an den Punkten</translation></message>
<message><source>RMS error</source>
    <translation>RMS-Fehler</translation></message>
<message><source>RMS horizontal residual (mm/yr)</source>
    <translation>RMS der horizontalen Residuen (mm/a)</translation></message>
<message><source>RMS leave-one-out error</source>
    <translation>RMS der Kreuzvalidierungsfehler</translation></message>
<message><source>RMS motion on stable ground</source>
    <translation>RMS der Bewegung auf stabilem Gelände</translation></message>
<message><source>RMS of the error that the NTv2 file adds</source>
    <translation>RMS des zusätzlichen Fehlers der NTv2-Datei</translation></message>
<message><source>RMS of the error that the PROJ grid adds</source>
    <translation>RMS des zusätzlichen Fehlers des PROJ-Gitters</translation></message>
<message><source>RMS of the error that the raster adds</source>
    <translation>RMS des zusätzlichen Fehlers des Rasters</translation></message>
<message><source>RMS of the error that the triangulation adds</source>
    <translation>RMS des zusätzlichen Fehlers der Triangulation</translation></message>
<message><source>RMS of the height residuals</source>
    <translation>RMS der Höhenrestklaffungen</translation></message>
<message><source>RMS of the leave-one-out errors</source>
    <translation>RMS der Kreuzvalidierungsfehler</translation></message>
<message><source>RMS of the residuals</source>
    <translation>RMS der Restklaffungen</translation></message>
<message><source>RMS residual</source>
    <translation>RMS der Residuen</translation></message>
<message><source>RMS velocity of the stable sites afterwards (mm/yr)</source>
    <translation>RMS der verbleibenden Geschwindigkeit der stabilen Standorte (mm/a)</translation></message>
<message><source>RMSE</source>
    <translation>RMSE</translation></message>
<message><source>RMSE at the original cells</source>
    <translation>RMSE in den ursprünglichen Zellen</translation></message>
<message><source>RMSE at withheld cells</source>
    <translation>RMSE in den zurückgehaltenen Zellen</translation></message>
<message><source>ROBUST is ignored, because the pole is given.</source>
    <translation>ROBUST wird ignoriert, weil der Pol gegeben ist.</translation></message>
<message><source>Radians, anticlockwise</source>
    <translation>Bogenmaß, gegen den Uhrzeigersinn</translation></message>
<message><source>Radius</source>
    <translation>Radius</translation></message>
<message><source>Radius {radius:.6g}.</source>
    <translation>Radius {radius:.6g}.</translation></message>
<message><source>Rank</source>
    <translation>Rang</translation></message>
<message><source>Ranking</source>
    <translation>Rangfolge</translation></message>
<message><source>Raster to correct</source>
    <translation>Zu korrigierendes Raster</translation></message>
<message><source>Reading {file} as {format}.</source>
    <translation>{file} wird als {format} gelesen.</translation></message>
<message><source>Reads passpoints from a Georeferencer .points file, from the links of ArcGIS or MapAnalyst, from an Allmaps annotation, from a raster's own GCPs, or from a table or workbook with the source and the target in each row. With a targets file it reads two coordinate lists (tables, LTOP .koo or Leica GSI), matches them by point name, and lists the names without a partner.

The result has a point at each source position, and the other passpoint algorithms read it without further settings.

Example: choose lv03.koo as the file and lv95.koo as the targets.</source>
    <translation>Liest Passpunkte aus einer .points-Datei der Georeferenzierung, aus den Links von ArcGIS oder MapAnalyst, aus einer Allmaps-Annotation, aus den GCPs eines Rasters oder aus einer Tabelle oder Arbeitsmappe mit Ausgangs- und Zielkoordinaten in jeder Zeile. Mit einer Datei der Zielkoordinaten werden zwei Koordinatenlisten (Tabellen, LTOP .koo oder Leica GSI) gelesen, über die Punktnamen zugeordnet und die Namen ohne Partner aufgeführt.

Das Ergebnis hat einen Punkt an jeder Ausgangslage, und die anderen Passpunktalgorithmen lesen es ohne weitere Einstellungen.

Beispiel: Wählen Sie lv03.koo als Datei und lv95.koo als Datei der Zielkoordinaten.</translation></message>
<message><source>Reads station velocities from GLOBK (also velrot and cvframe), MIDAS, PBO/GAGE, GMT psvelo, Strain_2D, SINEX, SSC, Bernese, StrainTool, Blocks and SCEC CMM files, and from any table or workbook whose columns a header or you name. The result is a point layer in mm/yr that the other velocity algorithms read without further settings.

Of several dated solutions for one station the latest is kept. The log names the columns and the unit that were used, and whatever was skipped.

Example: choose midas.IGS14.txt as the file and DataHoldings.txt as the positions.</source>
    <translation>Liest Stationsgeschwindigkeiten aus Dateien von GLOBK (auch velrot und cvframe), MIDAS, PBO/GAGE, GMT psvelo, Strain_2D, SINEX, SSC, Bernese, StrainTool, Blocks und SCEC CMM sowie aus jeder Tabelle oder Arbeitsmappe, deren Spalten eine Kopfzeile oder Sie selbst benennen. Das Ergebnis ist ein Punktlayer in mm/a, den die anderen Geschwindigkeitsalgorithmen ohne weitere Einstellungen lesen.

Von mehreren datierten Lösungen einer Station bleibt die neueste. Das Protokoll nennt die verwendeten Spalten, die Einheit und alles Übersprungene.

Beispiel: Wählen Sie midas.IGS14.txt als Datei und DataHoldings.txt als Positionen.</translation></message>
<message><source>Reduced chi-square of the stable sites</source>
    <translation>Reduziertes Chi-Quadrat der stabilen Standorte</translation></message>
<message><source>Redundancy</source>
    <translation>Redundanz</translation></message>
<message><source>Refinement stops once no point deviates by more than this, in the result's unit. A threshold below the noise turns noise into signal.</source>
    <translation>Die Verfeinerung endet, sobald kein Punkt um mehr als diesen Wert abweicht, in der Einheit des Ergebnisses. Ein Schwellenwert unter dem Rauschen macht Rauschen zu Signal.</translation></message>
<message><source>Regular grid</source>
    <translation>Regelmäßiges Gitter</translation></message>
<message><source>Remove plate motion</source>
    <translation>Plattenbewegung abziehen</translation></message>
<message><source>Replaces a DEM of any size by a smooth surface of bicubic patches, large on gentle ground and small on rough ground, and stores it in a compact .patches file. No restored cell is off by more than the tolerance, and voids stay as they are. The mesh is within the same tolerance of the DEM, and has relief in a 3D map view.

Example: thin a 30 m DEM with a tolerance of 5, keep or send the file, and turn it back into a raster with 'Restore DEM from patches'.</source>
    <translation>Ersetzt ein DGM beliebiger Größe durch eine glatte Fläche aus bikubischen Patches, groß in sanftem und klein in rauem Gelände, und speichert sie in einer kompakten .patches-Datei. Keine wiederhergestellte Zelle weicht um mehr als die Toleranz ab, und Datenlücken bleiben, wie sie sind. Das Netz hält dieselbe Toleranz zum DGM ein und hat in einer 3D-Kartenansicht Relief.

Beispiel: Dünnen Sie ein 30-m-DGM mit der Toleranz 5 aus, bewahren Sie die Datei auf oder versenden Sie sie, und machen Sie mit 'DGM aus Patches wiederherstellen' wieder ein Raster daraus.</translation></message>
<message><source>Report</source>
    <translation>Bericht</translation></message>
<message><source>Report: {algorithm}</source>
    <translation>Bericht: {algorithm}</translation></message>
<message><source>Resampling</source>
    <translation>Abtastung</translation></message>
<message><source>Residual</source>
    <translation>Restklaffung</translation></message>
<message><source>Residual interpolation</source>
    <translation>Restklaffungsverteilung</translation></message>
<message><source>Residuals</source>
    <translation>Restklaffungen</translation></message>
<message><source>Residuals after the transformation</source>
    <translation>Restklaffungen nach der Transformation</translation></message>
<message><source>Residuals, drawn {scale:.10g} times as long</source>
    <translation>Restklaffungen, {scale:.10g}-fach vergrößert</translation></message>
<message><source>Resolution</source>
    <translation>Auflösung</translation></message>
<message><source>Resolution (m)</source>
    <translation>Auflösung (m)</translation></message>
<message><source>Restore DEM from patches</source>
    <translation>DGM aus Patches wiederherstellen</translation></message>
<message><source>Restored</source>
    <translation>Wiederhergestellt</translation></message>
<message><source>Restored DEM</source>
    <translation>Wiederhergestelltes DGM</translation></message>
<message><source>Restored height minus DEM</source>
    <translation>Wiederhergestellte Höhe minus DGM</translation></message>
<message><source>Result</source>
    <translation>Ergebnis</translation></message>
<message><source>Right</source>
    <translation>Rechts</translation></message>
<message><source>Right angles and straight runs link {count:,} vertices, and the limit is {most:,}. Correct the area in parts, or do not keep right angles.</source>
    <translation>Rechte Winkel und Geraden verbinden {count:,} Stützpunkte, die Grenze liegt bei {most:,}. Korrigieren Sie das Gebiet in Teilen, oder verzichten Sie auf rechte Winkel.</translation></message>
<message><source>Right angles and straight runs were kept at {kept} of {count} vertices. That moved vertices by up to {largest:.3g} {unit}, on top of the expected error.</source>
    <translation>Rechte Winkel und Geraden blieben an {kept} von {count} Stützpunkten erhalten. Das verschob Stützpunkte um bis zu {largest:.3g} {unit}, zusätzlich zum zu erwartenden Fehler.</translation></message>
<message><source>Right-lateral</source>
    <translation>Dextral</translation></message>
<message><source>Rigid (shift, rotation)</source>
    <translation>Starr (Verschiebung, Drehung)</translation></message>
<message><source>Rigidity (GPa)</source>
    <translation>Schermodul (GPa)</translation></message>
<message><source>Robust fit: leave out blunders</source>
    <translation>Robuste Ausgleichung: grobe Fehler weglassen</translation></message>
<message><source>Rotation in degrees, anticlockwise</source>
    <translation>Drehung in Grad, gegen den Uhrzeigersinn</translation></message>
<message><source>Rotation rate</source>
    <translation>Rotationsrate</translation></message>
<message><source>Rotation rate (°/Myr)</source>
    <translation>Drehrate (°/Ma)</translation></message>
<message><source>SLIP_RATES needs FAULTS, and is not written.</source>
    <translation>SLIP_RATES braucht FAULTS und wird nicht geschrieben.</translation></message>
<message><source>SMS 2DM mesh (*.2dm)</source>
    <translation>SMS-2DM-Netz (*.2dm)</translation></message>
<message><source>STL solid (*.stl)</source>
    <translation>STL-Körper (*.stl)</translation></message>
<message><source>Sample: a DEM to a mesh</source>
    <translation>Beispiel: vom DGM zum Netz</translation></message>
<message><source>Sample: a landslide in two images</source>
    <translation>Beispiel: eine Rutschung in zwei Bildern</translation></message>
<message><source>Sample: a surface from points</source>
    <translation>Beispiel: eine Fläche aus Punkten</translation></message>
<message><source>Sample: fit a cadastre to passpoints</source>
    <translation>Beispiel: ein Kataster auf Passpunkte einpassen</translation></message>
<message><source>Sample: strain from GNSS stations</source>
    <translation>Beispiel: Dehnung aus GNSS-Stationen</translation></message>
<message><source>Sample: velocities from InSAR</source>
    <translation>Beispiel: Geschwindigkeiten aus InSAR</translation></message>
<message><source>Saved (%)</source>
    <translation>Eingespart (%)</translation></message>
<message><source>Scale</source>
    <translation>Maßstab</translation></message>
<message><source>Scale of the symbols</source>
    <translation>Maßstab der Symbole</translation></message>
<message><source>Second invariant</source>
    <translation>Zweite Invariante</translation></message>
<message><source>Second invariant (nanostrain/yr)</source>
    <translation>Zweite Invariante (Nanostrain/a)</translation></message>
<message><source>Seconds</source>
    <translation>Sekunden</translation></message>
<message><source>Seismogenic thickness (km)</source>
    <translation>Seismogene Mächtigkeit (km)</translation></message>
<message><source>Set this for .glb, .stl and .xml files if the DEM named no unit or a wrong one. The other formats keep the heights as they are.</source>
    <translation>Setzen Sie dies für .glb-, .stl- und .xml-Dateien, wenn das DGM keine oder eine falsche Einheit nannte. Die anderen Formate lassen die Höhen, wie sie sind.</translation></message>
<message><source>Set this for the slope if the DEM named no unit, or a wrong one. The heights are not converted.</source>
    <translation>Für die Neigung anzugeben, wenn das DGM keine oder eine falsche Einheit nannte. Die Höhen werden nicht umgerechnet.</translation></message>
<message><source>Set this if the DEM named no unit or a wrong one. The file is in metres.</source>
    <translation>Setzen Sie dies, wenn das DGM keine oder eine falsche Einheit nannte. Die Datei ist in Metern.</translation></message>
<message><source>Set this if the DEM names no unit or a wrong one. The tiles are in metres.</source>
    <translation>Setzen Sie dies, wenn das DGM keine oder eine falsche Einheit nennt. Die Kacheln sind in Metern.</translation></message>
<message><source>Settings</source>
    <translation>Einstellungen</translation></message>
<message><source>Settings for up</source>
    <translation>Einstellungen für die Vertikale</translation></message>
<message><source>Share of the cells (%)</source>
    <translation>Anteil der Zellen (%)</translation></message>
<message><source>Share of the pixels with a result</source>
    <translation>Anteil der Pixel mit Ergebnis</translation></message>
<message><source>Share within the 95 % interval</source>
    <translation>Anteil im 95-%-Intervall</translation></message>
<message><source>Shear (left-lateral is positive)</source>
    <translation>Scherung (linkslateral ist positiv)</translation></message>
<message><source>Shear strain rate (exy)</source>
    <translation>Scherrate (exy)</translation></message>
<message><source>Shen's fit: total weight</source>
    <translation>Anpassung nach Shen: Gesamtgewicht</translation></message>
<message><source>Shen's weighted fit</source>
    <translation>Gewichtete Anpassung nach Shen</translation></message>
<message><source>Shen's weighted fit with a total weight of {weight:g}.</source>
    <translation>Gewichtete Anpassung nach Shen mit dem Gesamtgewicht {weight:g}.</translation></message>
<message><source>Shepard by radius as in ALGLIB</source>
    <translation>Shepard-Methode mit Radius wie in ALGLIB</translation></message>
<message><source>Shepard by radius: in source units, or in metres if those are degrees. Empty: a radius that usually holds 19 passpoints.</source>
    <translation>Shepard-Methode mit Radius: in Ausgangseinheiten, bei Grad in Metern. Leer: ein Radius, der meist 19 Passpunkte enthält.</translation></message>
<message><source>Shepard's methods and triangles pass through every point. The others smooth as much as the data ask for, unless their settings say otherwise.</source>
    <translation>Die Shepard-Methoden und die Dreiecke gehen durch jeden Punkt. Die übrigen glätten so stark, wie die Daten es verlangen, sofern ihre Einstellungen nichts anderes vorgeben.</translation></message>
<message><source>Shift</source>
    <translation>Verschiebung</translation></message>
<message><source>Shifts</source>
    <translation>Verschiebungen</translation></message>
<message><source>Shortening: 100 nanostrain/yr is {length:g} km</source>
    <translation>Stauchung: 100 Nanostrain/a entsprechen {length:g} km</translation></message>
<message><source>Show the sample files</source>
    <translation>Beispieldateien anzeigen</translation></message>
<message><source>Side to which the radar looks</source>
    <translation>Blickseite des Radars</translation></message>
<message><source>Sigma field</source>
    <translation>Feld der Standardabweichung</translation></message>
<message><source>Sigma of the excess</source>
    <translation>Standardabweichung des Abstands</translation></message>
<message><source>Sigma of the pole's latitude (°)</source>
    <translation>Standardabweichung der Breite des Pols (°)</translation></message>
<message><source>Sigma of the pole's longitude (°)</source>
    <translation>Standardabweichung der Länge des Pols (°)</translation></message>
<message><source>Sigma of the rotation rate (°/Myr)</source>
    <translation>Standardabweichung der Drehrate (°/Ma)</translation></message>
<message><source>Sigma: {quantity}</source>
    <translation>Sigma: {quantity}</translation></message>
<message><source>Significance (above 1 at 95 %)</source>
    <translation>Signifikanz (über 1 bei 95 %)</translation></message>
<message><source>Sites after merging</source>
    <translation>Standorte nach dem Zusammenfassen</translation></message>
<message><source>Sites in the swaths</source>
    <translation>Standorte in den Streifen</translation></message>
<message><source>Sites with a smaller error (%)</source>
    <translation>Standorte mit kleinerem Fehler (%)</translation></message>
<message><source>Six numbers in (°/Myr)², separated by spaces: xx xy xz yy yz zz of the geocentric rotation vector. Empty: the given pole has no error.</source>
    <translation>Sechs durch Leerzeichen getrennte Zahlen in (°/Ma)²: xx xy xz yy yz zz des geozentrischen Rotationsvektors. Leer: Der angegebene Pol ist fehlerfrei.</translation></message>
<message><source>Size</source>
    <translation>Größe</translation></message>
<message><source>Slip rates</source>
    <translation>Versatzraten</translation></message>
<message><source>Slope</source>
    <translation>Neigung</translation></message>
<message><source>Small is smooth. It refers to pixels and the images' values. If empty, it is cross-validated.</source>
    <translation>Klein heißt glatt. Es bezieht sich auf Pixel und die Werte der Bilder. Ohne Angabe wird es durch Kreuzvalidierung bestimmt.</translation></message>
<message><source>Smaller principal strain rate (e2)</source>
    <translation>Kleinere Hauptdehnungsrate (e2)</translation></message>
<message><source>Smoothness (coarse to fine)</source>
    <translation>Glättungsstärke (grob nach fein)</translation></message>
<message><source>So were a rotation of {angle:.4f}° anticlockwise, a scale of {scale:+.0f} ppm and any shear.</source>
    <translation>Ebenso wurden eine Drehung um {angle:.4f}° gegen den Uhrzeigersinn, ein Maßstab von {scale:+.0f} ppm und jede Scherung entfernt.</translation></message>
<message><source>Some cells of the DEM have no place on the Earth, or lie outside the grid of its vertical CRS. Check the CRS, or clip the DEM.</source>
    <translation>Einige Zellen des DGM haben keinen Ort auf der Erde oder liegen außerhalb des Gitters seines Höhenbezugssystems. Prüfen Sie das KBS, oder schneiden Sie das DGM zu.</translation></message>
<message><source>Some passpoints fail the blunder test, and are still used. Check them, then disable them or switch on the robust fit. Passpoints ({count}), the worst first: {names}</source>
    <translation>Einige Passpunkte bestehen den Test auf grobe Fehler nicht und werden trotzdem verwendet. Prüfen Sie sie, und deaktivieren Sie sie dann oder schalten Sie die robuste Ausgleichung ein. Passpunkte ({count}), die schlimmsten zuerst: {names}</translation></message>
<message><source>Some passpoints lie beyond the horizon of the projective transformation.</source>
    <translation>Einige Passpunkte liegen hinter dem Horizont der projektiven Transformation.</translation></message>
<message><source>Some points or values are not finite numbers. Remove them.</source>
    <translation>Einige Punkte oder Werte sind keine endlichen Zahlen. Entfernen Sie sie.</translation></message>
<message><source>Source CRS</source>
    <translation>Ausgangs-KBS</translation></message>
<message><source>Source height</source>
    <translation>Ausgangshöhe</translation></message>
<message><source>Spacing (km)</source>
    <translation>Gitterweite (km)</translation></message>
<message><source>Spacing of the symbols</source>
    <translation>Abstand der Symbole</translation></message>
<message><source>Speed</source>
    <translation>Geschwindigkeitsbetrag</translation></message>
<message><source>Splines: smoothing</source>
    <translation>Splines: Glättung</translation></message>
<message><source>Stable ground</source>
    <translation>Stabiles Gelände</translation></message>
<message><source>Stable ground: an offset of {x:.4g} east and {y:.4g} north was removed. The noise is {noise_x:.3g} east and {noise_y:.3g} north, and the RMS {rms:.3g}. All are in {unit}.</source>
    <translation>Stabiles Gelände: Ein Versatz von {x:.4g} nach Osten und {y:.4g} nach Norden wurde abgezogen. Das Rauschen beträgt {noise_x:.3g} in Ost und {noise_y:.3g} in Nord, der RMS {rms:.3g}. Alle Werte in {unit}.</translation></message>
<message><source>Stable sites</source>
    <translation>Stabile Standorte</translation></message>
<message><source>Stable stations</source>
    <translation>Stabile Stationen</translation></message>
<message><source>Standard deviation</source>
    <translation>Standardabweichung</translation></message>
<message><source>Standard deviation of unit weight</source>
    <translation>Standardabweichung der Gewichtseinheit</translation></message>
<message><source>Station</source>
    <translation>Station</translation></message>
<message><source>Station fields: {fields}.</source>
    <translation>Felder der Stationen: {fields}.</translation></message>
<message><source>Station name</source>
    <translation>Stationsname</translation></message>
<message><source>Station residuals</source>
    <translation>Residuen der Stationen</translation></message>
<message><source>Station velocities, and the strain rate of the field, in the working projection.</source>
    <translation>Stationsgeschwindigkeiten und Dehnungsrate des Feldes in der Arbeitsprojektion.</translation></message>
<message><source>Stations</source>
    <translation>Stationen</translation></message>
<message><source>Stations of {file}</source>
    <translation>Stationen aus {file}</translation></message>
<message><source>Stations this close are merged by weight. Empty: 100 m, or a thousandth of the network's width if that is less.</source>
    <translation>So nahe Stationen werden gewichtet zusammengefasst. Leer: 100 m oder, wenn das weniger ist, ein Tausendstel der Netzbreite.</translation></message>
<message><source>Stations used</source>
    <translation>Verwendete Stationen</translation></message>
<message><source>Stations with an up velocity</source>
    <translation>Stationen mit vertikaler Geschwindigkeit</translation></message>
<message><source>Stations within half of this on either side are shown. It does not change the fit. Empty: chosen from the spacing of the stations, and logged.</source>
    <translation>Gezeigt werden Stationen bis zur halben Breite auf jeder Seite. Die Anpassung ändert sich dadurch nicht. Leer: aus dem Stationsabstand gewählt und protokolliert.</translation></message>
<message><source>Stored with the passpoints, as the default of the other algorithms. Empty: the one that the file names.</source>
    <translation>Wird bei den Passpunkten gespeichert, als Vorgabe der anderen Algorithmen. Leer: das in der Datei genannte.</translation></message>
<message><source>Strain rate</source>
    <translation>Dehnungsrate</translation></message>
<message><source>Strain rate (nanostrain/yr)</source>
    <translation>Dehnungsrate (Nanostrain/a)</translation></message>
<message><source>Strain rate of zones</source>
    <translation>Dehnungsrate von Zonen</translation></message>
<message><source>Strike slip</source>
    <translation>Seitenversatz</translation></message>
<message><source>Subtracts a rigid rotation from the horizontal velocities. Name a plate of the ITRF, give an Euler pole, or let it be estimated from the stable stations; with none of these, all stations count as stable. The result has ve, vn, vu, se, sn, su and corr in mm/yr, with the pole's uncertainty in the sigmas.

Example: with the stable stations "name" IN ('WTZR', 'POTS', 'BRUX', 'BOR1'), ITRF velocities become velocities relative to central Europe.</source>
    <translation>Zieht eine starre Rotation von den horizontalen Geschwindigkeiten ab. Nennen Sie eine Platte des ITRF, geben Sie einen Eulerpol an oder lassen Sie ihn aus den stabilen Stationen schätzen; ohne jede Angabe gelten alle Stationen als stabil. Das Ergebnis hat ve, vn, vu, se, sn, su und corr in mm/a, mit der Unsicherheit des Pols in den Sigmas.

Beispiel: Mit den stabilen Stationen "name" IN ('WTZR', 'POTS', 'BRUX', 'BOR1') werden aus ITRF-Geschwindigkeiten solche relativ zu Mitteleuropa.</translation></message>
<message><source>Sum of the absolute errors</source>
    <translation>Summe der Fehlerbeträge</translation></message>
<message><source>Summary</source>
    <translation>Zusammenfassung</translation></message>
<message><source>Summed deviation</source>
    <translation>Summe der Abweichungen</translation></message>
<message><source>Surface</source>
    <translation>Fläche</translation></message>
<message><source>Surfaces</source>
    <translation>Oberflächen</translation></message>
<message><source>Swap x and y</source>
    <translation>Rechts- und Hochwert vertauschen</translation></message>
<message><source>Switched off</source>
    <translation>Ausgeschaltet</translation></message>
<message><source>Table with a header</source>
    <translation>Tabelle mit Kopfzeile</translation></message>
<message><source>Target CRS</source>
    <translation>Ziel-KBS</translation></message>
<message><source>Target height</source>
    <translation>Zielhöhe</translation></message>
<message><source>Target minus corrected source, that is, after the residual interpolation.</source>
    <translation>Ziel minus korrigierte Ausgangslage, also nach der Restklaffungsverteilung.</translation></message>
<message><source>Target minus the position that all other passpoints predict. With more than {most} passpoints the transformation is held fixed, and methods other than the default may withhold scattered passpoints together.</source>
    <translation>Ziel minus die Lage, die alle übrigen Passpunkte vorhersagen. Bei mehr als {most} Passpunkten wird die Transformation festgehalten, und andere Methoden als die Standardmethode können verstreute Passpunkte gemeinsam zurückhalten.</translation></message>
<message><source>Target minus transformed source: dx, dy, dz. Its length is d = √(dx² + dy²).</source>
    <translation>Ziel minus transformierte Ausgangslage: de, dn, dz. Ihre Länge ist d = √(de² + dn²). In Layern steht de im Feld dx und dn in dy.</translation></message>
<message><source>Target x (east)</source>
    <translation>Ziel: Rechtswert (Ost)</translation></message>
<message><source>Target y (north)</source>
    <translation>Ziel: Hochwert (Nord)</translation></message>
<message><source>Targets file</source>
    <translation>Liste der Zielkoordinaten</translation></message>
<message><source>Terrain</source>
    <translation>Gelände</translation></message>
<message><source>Terrain mesh, tolerance {tolerance}</source>
    <translation>Geländenetz, Toleranz {tolerance}</translation></message>
<message><source>Terrain patches (*.patches)</source>
    <translation>Gelände-Patches (*.patches)</translation></message>
<message><source>Test</source>
    <translation>Test</translation></message>
<message><source>Texts</source>
    <translation>Texte</translation></message>
<message><source>The B-spline needs at least one pass over each level.</source>
    <translation>Der B-Spline braucht mindestens einen Durchgang je Stufe.</translation></message>
<message><source>The B-spline propagates the covariance of at most {most} points, but there are {count}. Use the prediction error, or the automatic method.</source>
    <translation>Der B-Spline pflanzt die Kovarianz von höchstens {most} Punkten fort, es sind aber {count}. Verwenden Sie den Prädiktionsfehler oder die automatische Methode.</translation></message>
<message><source>The B-spline takes 1 to {most} levels, not {levels}.</source>
    <translation>Der B-Spline erlaubt 1 bis {most} Stufen, nicht {levels}.</translation></message>
<message><source>The CRS distorts the ground, and a conformal plane fits the passpoints better. So they are fitted in that plane.</source>
    <translation>Das KBS verzerrt das Gelände, und eine konforme Ebene passt besser zu den Passpunkten. Sie werden daher in dieser Ebene ausgeglichen.</translation></message>
<message><source>The CRS in which the target coordinates are given, and so that of the result. Empty: the one in the field target_crs, or else that of the passpoints.</source>
    <translation>Das KBS, in dem die Zielkoordinaten gegeben sind, und damit das des Ergebnisses. Leer: das im Feld target_crs, sonst das der Passpunkte.</translation></message>
<message><source>The CRS of '{name}' is not true to scale. dx and dy are in {unit} on the ground, not in map units.</source>
    <translation>Das KBS von '{name}' ist nicht maßstabstreu. dx und dy sind in {unit} im Gelände angegeben, nicht in Karteneinheiten.</translation></message>
<message><source>The CRS of the source coordinates. Empty: none, as for a scan or a drawing.</source>
    <translation>Das KBS der Ausgangskoordinaten. Leer: keines, wie bei einem Scan oder einer Zeichnung.</translation></message>
<message><source>The CRS that the file names is unknown. Set the target CRS yourself.</source>
    <translation>Das in der Datei genannte KBS ist unbekannt. Legen Sie das Ziel-KBS selbst fest.</translation></message>
<message><source>The CRSs do not tell which way the grid has to be applied. It is applied from {source} to {target}. For the other way, switch on 'Apply in reverse' (INVERSE).</source>
    <translation>Die KBS lassen nicht erkennen, in welcher Richtung das Gitter anzuwenden ist. Es wird von {source} nach {target} angewendet. Für die Gegenrichtung schalten Sie 'Rückwärts anwenden' (INVERSE) ein.</translation></message>
<message><source>The DEM has no CRS. Its cell size was taken to be in the unit of its heights.</source>
    <translation>Das DGM hat kein KBS. Für die Zellgröße wurde die Einheit der Höhen angenommen.</translation></message>
<message><source>The DEM has no place on the Earth. Check its CRS.</source>
    <translation>Das DGM hat keinen Ort auf der Erde. Prüfen Sie sein KBS.</translation></message>
<message><source>The DEM has no such peak.</source>
    <translation>Das DGM hat keinen solchen Gipfel.</translation></message>
<message><source>The DEM has no vertical CRS, so its heights were taken as ellipsoidal. Heights above sea level are then up to 100 m off. Name their vertical CRS to have them converted.</source>
    <translation>Das DGM hat kein Höhenbezugssystem, daher gelten seine Höhen als ellipsoidisch. Höhen über dem Meer liegen dann um bis zu 100 m falsch. Nennen Sie ihr Höhenbezugssystem, damit sie umgerechnet werden.</translation></message>
<message><source>The DEM has {columns} x {rows} cells, and at most {most} a side can be thinned. Cut it into parts.</source>
    <translation>Das DGM hat {columns} x {rows} Zellen; ausdünnen lassen sich höchstens {most} je Seite. Teilen Sie es auf.</translation></message>
<message><source>The DEM holds only nodata. Check its band and its nodata value.</source>
    <translation>Das DGM enthält nur Leerwerte. Prüfen Sie den Kanal und den Leerwert.</translation></message>
<message><source>The DEM holds the height {height:g}. If that marks voids, set it as the nodata value.</source>
    <translation>Das DGM enthält die Höhe {height:g}. Falls sie Datenlücken kennzeichnet, setzen Sie sie als Leerwert.</translation></message>
<message><source>The DEM is not in WGS 84 degrees. Give its 'globe'.</source>
    <translation>Das DGM ist nicht in WGS-84-Grad. Geben Sie sein 'globe' an.</translation></message>
<message><source>The DEM names no unit of height. Metres were assumed.</source>
    <translation>Das DGM nennt keine Höheneinheit. Es wurden Meter angenommen.</translation></message>
<message><source>The DEM spans {count:,.0f} tiles, and the limit is {most:,}. Cut it into parts.</source>
    <translation>Das DGM reicht über {count:,.0f} Kacheln, und die Grenze liegt bei {most:,}. Zerlegen Sie es in Teile.</translation></message>
<message><source>The DEM's unit '{unit}' is no known length. Give one such as m or ft.</source>
    <translation>Die Einheit '{unit}' des DGM ist keine bekannte Länge. Geben Sie eine wie m oder ft an.</translation></message>
<message><source>The EPSG code of the heights' reference, such as EPSG:5773 for SRTM. They are converted to the ellipsoid if PROJ has its grid. Empty: as in the file.</source>
    <translation>Der EPSG-Code des Höhenbezugs, etwa EPSG:5773 für SRTM. Die Höhen werden auf das Ellipsoid umgerechnet, wenn PROJ sein Gitter hat. Leer: wie in der Datei.</translation></message>
<message><source>The NTv2 file holds the positions, but not the heights.</source>
    <translation>Die NTv2-Datei enthält die Lage, aber nicht die Höhen.</translation></message>
<message><source>The RMS error at passpoints that were predicted from as far away as the vertices of the result lie from the nearest passpoint, or else places within their hull. It includes the passpoints' own noise, and grows where the fit is unstable.</source>
    <translation>Der RMS-Fehler an Passpunkten, die aus so großer Entfernung vorhergesagt wurden, wie die Stützpunkte des Ergebnisses, sonst Orte innerhalb der Hülle, vom nächsten Passpunkt liegen. Er enthält das Rauschen der Passpunkte und wächst, wo die Anpassung instabil ist.</translation></message>
<message><source>The STL file is in metres from x = {x:.12g}, y = {y:.12g}, height = {z:g}. Its base lies at {base:.6g}. Scale it to the size of your print.</source>
    <translation>Die STL-Datei ist in Metern ab x = {x:.12g}, y = {y:.12g}, Höhe = {z:g}. Ihr Boden liegt bei {base:.6g}. Skalieren Sie sie auf die Größe Ihres Drucks.</translation></message>
<message><source>The address of a running cluster, such as tcp://host:8786, whose workers have GeoSpline and the DEM under the same path. Empty: this machine's cores.</source>
    <translation>Die Adresse eines laufenden Clusters, etwa tcp://host:8786, dessen Worker GeoSpline und das DGM unter demselben Pfad haben. Leer: die Kerne dieses Rechners.</translation></message>
<message><source>The angle between the line of sight and the vertical.</source>
    <translation>Der Winkel zwischen Blickrichtung und Lot.</translation></message>
<message><source>The archive '{name}' does not hold exactly one grid, but: {files}. Unpack it.</source>
    <translation>Das Archiv '{name}' enthält nicht genau ein Gitter, sondern: {files}. Entpacken Sie es.</translation></message>
<message><source>The area to compute. It grows to a whole number of cells. Empty: that of the data.</source>
    <translation>Das zu berechnende Gebiet. Es wird auf ganze Zellen erweitert. Leer: das Gebiet der Daten.</translation></message>
<message><source>The area to restore. It grows to whole cells. Empty: the whole DEM.</source>
    <translation>Das wiederherzustellende Gebiet. Es wächst auf ganze Zellen. Leer: das ganze DGM.</translation></message>
<message><source>The area to write. It grows to whole cells. Empty: the whole DEM.</source>
    <translation>Das zu schreibende Gebiet. Es wächst auf ganze Zellen. Leer: das ganze DGM.</translation></message>
<message><source>The automatic method chose: {method}.</source>
    <translation>Die automatische Methode wählte: {method}.</translation></message>
<message><source>The axes are swapped: x of the source runs along y of the target. GeoSpline takes x as east and y as north, so check the order of the coordinates.</source>
    <translation>Die Achsen sind vertauscht: x des Ausgangssystems verläuft entlang y des Zielsystems. GeoSpline nimmt x als Rechtswert und y als Hochwert. Prüfen Sie die Reihenfolge der Koordinaten.</translation></message>
<message><source>The band height, then slope and aspect if asked.</source>
    <translation>Der Kanal height, danach auf Wunsch slope (Neigung) und aspect (Exposition).</translation></message>
<message><source>The band that holds the heights.</source>
    <translation>Der Kanal mit den Höhen.</translation></message>
<message><source>The band to follow. If empty: the luminance of a colour image, or else the first band.</source>
    <translation>Der Kanal, der verfolgt wird. Ohne Angabe: die Luminanz eines Farbbildes, sonst der erste Kanal.</translation></message>
<message><source>The bands dx, dy and quality. Without georeferencing, north is up and the unit is the pixel.</source>
    <translation>Die Kanäle dx, dy und quality. Ohne Georeferenzierung ist Norden oben und die Einheit das Pixel.</translation></message>
<message><source>The bands dx, dy and, with heights, dz: target minus source at each cell centre.</source>
    <translation>Die Kanäle dx, dy und, mit Höhen, dz: Ziel minus Ausgang in jeder Zellmitte.</translation></message>
<message><source>The bands of '{name}' have no names. They were taken as dx and dy in map units.</source>
    <translation>Die Kanäle von '{name}' haben keine Namen. Sie wurden als dx und dy in Karteneinheiten aufgefasst.</translation></message>
<message><source>The block {block} breaks off. Get the complete file.</source>
    <translation>Der Block {block} bricht ab. Beschaffen Sie die vollständige Datei.</translation></message>
<message><source>The choice for scattered points</source>
    <translation>Die Wahl für verstreute Punkte</translation></message>
<message><source>The cluster has no workers. Start some with 'dask worker'.</source>
    <translation>Der Cluster hat keine Worker. Starten Sie welche mit 'dask worker'.</translation></message>
<message><source>The columns '{first}' and '{second}' could both be {role}. Choose the field yourself, or rename one of them.</source>
    <translation>Die Spalten '{first}' und '{second}' könnten beide {role} sein. Wählen Sie das Feld selbst, oder benennen Sie eine der beiden um.</translation></message>
<message><source>The columns of {file} cannot be told. Line {line} reads: {row}. Give their names in COLUMNS, in the order of that row and with - for one to skip. The names are: {names}</source>
    <translation>Die Spalten von {file} sind nicht zu erkennen. Zeile {line} lautet: {row}. Geben Sie ihre Namen in COLUMNS an, in der Reihenfolge dieser Zeile und mit - für eine auszulassende Spalte. Die Namen sind: {names}</translation></message>
<message><source>The connection to the cluster was lost: {cause}. Check its scheduler, and run again.</source>
    <translation>Die Verbindung zum Cluster ging verloren: {cause}. Prüfen Sie seinen Scheduler, und starten Sie erneut.</translation></message>
<message><source>The constraints are too close together to be met this exactly. Use fewer points, a lower order, or the inexact spline with a smaller λ.</source>
    <translation>Die Bedingungen liegen zu dicht beieinander, um so genau erfüllt zu werden. Verwenden Sie weniger Punkte, eine niedrigere Ordnung oder den inexakten Spline mit kleinerem λ.</translation></message>
<message><source>The constraints leave a polynomial motion of degree {degree} undetermined, as points on one line do, or gradients that all point to one centre. Spread the points over more varied gradients.</source>
    <translation>Die Bedingungen lassen eine polynomiale Bewegung vom Grad {degree} unbestimmt, wie bei Punkten auf einer Geraden oder Gradienten, die alle auf ein Zentrum zeigen. Verteilen Sie die Punkte auf vielfältigere Gradienten.</translation></message>
<message><source>The coordinates are now in {crs}. Assign it.</source>
    <translation>Die Koordinaten liegen nun in {crs} vor. Weisen Sie dieses KBS zu.</translation></message>
<message><source>The correction folds the plane over, so features there can overlap or turn inside out. Look for wrong passpoints. It is worst next to the passpoint at {x:.10g}, {y:.10g}. Passpoints affected ({count}): {names}</source>
    <translation>Die Korrektur faltet die Ebene, sodass sich Objekte dort überlappen oder umstülpen können. Suchen Sie nach falschen Passpunkten. Am stärksten ist es neben dem Passpunkt bei {x:.10g}; {y:.10g}. Betroffene Passpunkte ({count}): {names}</translation></message>
<message><source>The correlation of the east and north errors, from -1 to 1.</source>
    <translation>Die Korrelation der Fehler in Ost und Nord, von -1 bis 1.</translation></message>
<message><source>The covariance of the station velocities is not positive definite, so it cannot weight a rotation. Check the matrix, or leave it out to use the stations' sigmas.</source>
    <translation>Die Kovarianzmatrix der Stationsgeschwindigkeiten ist nicht positiv definit und kann daher keine Rotation gewichten. Prüfen Sie die Matrix, oder lassen Sie sie weg, um die Standardabweichungen der Stationen zu verwenden.</translation></message>
<message><source>The creation option '{option}' cannot be read. Write options as in COMPRESS=ZSTD|PREDICTOR=3.</source>
    <translation>Die Erstellungsoption '{option}' ist nicht lesbar. Schreiben Sie Optionen wie COMPRESS=ZSTD|PREDICTOR=3.</translation></message>
<message><source>The data have no place in {crs}. Choose another output CRS.</source>
    <translation>Die Daten lassen sich in {crs} nicht abbilden. Wählen Sie ein anderes Ausgabe-KBS.</translation></message>
<message><source>The data weight λ must be above zero, not {value}.</source>
    <translation>Das Datengewicht λ muss größer als null sein, nicht {value}.</translation></message>
<message><source>The default method uses every pixel, so the constraint points are ignored.</source>
    <translation>Die Standardmethode nutzt jedes Pixel, daher bleiben die Bedingungspunkte unbeachtet.</translation></message>
<message><source>The default uses every pixel and follows large motion. The two splines of Schmitz's thesis use a few points, and need small motion and equal brightness.</source>
    <translation>Die Standardmethode nutzt jedes Pixel und folgt großen Bewegungen. Die beiden Splines aus der Arbeit von Schmitz nutzen wenige Punkte und brauchen kleine Bewegungen und gleiche Helligkeit.</translation></message>
<message><source>The distance by which the kernel is scaled. In metres, or in the layer's units if it has no CRS. Empty: estimated and logged.</source>
    <translation>Die Entfernung, mit der die Kernfunktion skaliert wird. In Metern, oder in den Einheiten des Layers, wenn er kein KBS hat. Leer: geschätzt und protokolliert.</translation></message>
<message><source>The earlier image has no texture to follow. Choose another band or image.</source>
    <translation>Das frühere Bild hat keine Textur, die sich verfolgen ließe. Wählen Sie einen anderen Kanal oder ein anderes Bild.</translation></message>
<message><source>The east and north velocities of the layer '{layer}' were not recognised. Set EAST_FIELD and NORTH_FIELD, under the advanced parameters, to two of: {fields}.</source>
    <translation>Die Ost- und Nordgeschwindigkeiten des Layers '{layer}' wurden nicht erkannt. Setzen Sie unter den erweiterten Parametern EAST_FIELD und NORTH_FIELD auf zwei von: {fields}.</translation></message>
<message><source>The east-north correlation is outside -1 to 1 at {count} stations ({names}). It is ignored there.</source>
    <translation>Die Ost-Nord-Korrelation liegt an {count} Stationen außerhalb von -1 bis 1 ({names}). Dort wird sie nicht verwendet.</translation></message>
<message><source>The edge of the map of {crs} runs through the data, so they lie at its two sides. Choose an output CRS that is centred on them, or a geographic one.</source>
    <translation>Der Kartenrand von {crs} verläuft durch die Daten, sodass sie an beiden Seiten der Karte liegen. Wählen Sie ein auf die Daten zentriertes oder ein geographisches Ausgabe-KBS.</translation></message>
<message><source>The elastic spline couples two components. Fit the others apart.</source>
    <translation>Der elastische Spline koppelt zwei Komponenten. Passen Sie die übrigen getrennt an.</translation></message>
<message><source>The equations of the surface are singular. Some points may nearly coincide: merge them, or allow some smoothing.</source>
    <translation>Die Gleichungen der Fläche sind singulär. Vielleicht fallen Punkte fast zusammen: Fassen Sie sie zusammen oder lassen Sie etwas Glättung zu.</translation></message>
<message><source>The errors of all valid cells.</source>
    <translation>Die Fehler aller gültigen Zellen.</translation></message>
<message><source>The exact spline misses a point by {deviation:.3g}, because points with different values coincide or nearly do. It may swing widely there. Allow some smoothing.</source>
    <translation>Der exakte Spline verfehlt einen Punkt um {deviation:.3g}, weil Punkte mit verschiedenen Werten ganz oder fast zusammenfallen. Er kann dort weit ausschwingen. Lassen Sie etwas Glättung zu.</translation></message>
<message><source>The expected error is unknown, as no passpoint can be spared to test it.</source>
    <translation>Der zu erwartende Fehler ist unbekannt, da kein Passpunkt zur Prüfung entbehrlich ist.</translation></message>
<message><source>The expression for the stable stations fails: {cause}</source>
    <translation>Der Ausdruck für die stabilen Stationen schlägt fehl: {cause}</translation></message>
<message><source>The extension picks the format: .ply and .2dm load as mesh layers; .obj, .dxf and .xml (LandXML) are in map coordinates; .glb for 3D viewers and .stl for printing are in metres from a local origin.</source>
    <translation>Die Dateiendung wählt das Format: .ply und .2dm werden als Netzlayer geladen; .obj, .dxf und .xml (LandXML) sind in Kartenkoordinaten; .glb für 3D-Betrachter und .stl zum Drucken sind in Metern ab einem lokalen Ursprung.</translation></message>
<message><source>The extent covers {columns:,} by {rows:,} cells, far more than the DEM has. Check the extent and its CRS.</source>
    <translation>Die Ausdehnung umfasst {columns:,} mal {rows:,} Zellen, weit mehr als das DGM. Prüfen Sie die Ausdehnung und ihr KBS.</translation></message>
<message><source>The extent holds a pole, spans half the globe or lies outside its CRS, so it cannot be a grid of longitudes and latitudes. Check the passpoints' CRS, or choose a smaller extent.</source>
    <translation>Die Ausdehnung enthält einen Pol, umspannt die halbe Erde oder liegt außerhalb ihres KBS und kann daher kein Gitter aus Längen und Breiten sein. Prüfen Sie das KBS der Passpunkte oder wählen Sie eine kleinere Ausdehnung.</translation></message>
<message><source>The extent holds no ground of at least 2 x 2 cells. Check the extent and its CRS.</source>
    <translation>Die Ausdehnung enthält kein Gelände von mindestens 2 x 2 Zellen. Prüfen Sie die Ausdehnung und ihr KBS.</translation></message>
<message><source>The extent lies outside the DEM. Check the extent and its CRS.</source>
    <translation>Die Ausdehnung liegt außerhalb des DGM. Prüfen Sie die Ausdehnung und ihr KBS.</translation></message>
<message><source>The extent lies outside the tracks. Check the extent and its CRS.</source>
    <translation>Die Ausdehnung liegt außerhalb der Tracks. Prüfen Sie die Ausdehnung und ihr KBS.</translation></message>
<message><source>The faults with their strike slip, opening, creep and locking depth, and sigmas.</source>
    <translation>Die Verwerfungen mit Seitenversatz, Öffnung, Kriechen und Blockiertiefe, jeweils mit Standardabweichung.</translation></message>
<message><source>The field '{field}' holds no sigma greater than zero. Choose another, or none.</source>
    <translation>Das Feld '{field}' enthält keine Standardabweichung größer als null. Wählen Sie ein anderes oder keines.</translation></message>
<message><source>The field or band ('band 2') of each track layer, separated by semicolons, or the name of the folder's velocity files (* is a wildcard). Empty: recognised from usual names, and logged.</source>
    <translation>Das Feld oder der Kanal ('band 2') jedes Track-Layers, durch Semikolons getrennt, oder der Name der Geschwindigkeitsdateien im Ordner (* ist ein Platzhalter). Leer: an üblichen Namen erkannt und protokolliert.</translation></message>
<message><source>The field target_crs names no known CRS. Set the CRS of the targets.</source>
    <translation>Das Feld target_crs nennt kein bekanntes KBS. Geben Sie das KBS der Ziele an.</translation></message>
<message><source>The field target_crs of the layer '{layer}' names several CRSs. Bring all targets into one CRS.</source>
    <translation>Das Feld target_crs des Layers '{layer}' nennt mehrere KBS. Bringen Sie alle Ziele in ein KBS.</translation></message>
<message><source>The field's unit, for the bands and the legend.</source>
    <translation>Die Einheit des Feldes, für die Kanäle und die Legende.</translation></message>
<message><source>The file has x and y in degrees, so a 3D program will show it as a thin spike. A .glb or .stl file is in metres.</source>
    <translation>Die Datei hat x und y in Grad, daher zeigt ein 3D-Programm sie als dünne Nadel. Eine .glb- oder .stl-Datei ist in Metern.</translation></message>
<message><source>The fixed patch size must be 2 to {most} whole cells, not {size}.</source>
    <translation>Die feste Patch-Größe muss 2 bis {most} ganze Zellen betragen, nicht {size}.</translation></message>
<message><source>The flight direction, clockwise from north: about -10 or -170.</source>
    <translation>Die Flugrichtung, im Uhrzeigersinn ab Nord: etwa -10 oder -170.</translation></message>
<message><source>The format '{suffix}' has no arcs, so they became straight segments. A GeoPackage keeps them.</source>
    <translation>Das Format '{suffix}' kennt keine Kreisbögen, daher wurden sie zu geraden Segmenten. Ein GeoPackage erhält sie.</translation></message>
<message><source>The full covariance of the velocities, which replaces the sigma fields: a SINEX file, or a plain matrix with east, north and maybe up for each station in the layer's order.</source>
    <translation>Die volle Kovarianzmatrix der Geschwindigkeiten, anstelle der Felder mit Standardabweichungen: eine SINEX-Datei oder eine einfache Matrix mit Ost, Nord und wahlweise vertikal für jede Station in der Reihenfolge des Layers.</translation></message>
<message><source>The further left the leave-one-out errors lie, the more the interpolation gains.</source>
    <translation>Je weiter links die Kreuzvalidierungsfehler liegen, desto mehr bringt die Restklaffungsverteilung.</translation></message>
<message><source>The geometries of the layer '{layer}' have no Z, or only zeros. Choose the FIELD to interpolate.</source>
    <translation>Die Geometrien des Layers '{layer}' haben kein Z oder nur Nullen. Wählen Sie das zu interpolierende Feld (FIELD).</translation></message>
<message><source>The glTF file is in metres from x = {x:.12g}, y = {y:.12g}, height = {z:g}. Its coordinates are rounded by at most {rounding:.2f} mm.</source>
    <translation>Die glTF-Datei ist in Metern ab x = {x:.12g}, y = {y:.12g}, Höhe = {z:g}. Ihre Koordinaten sind um höchstens {rounding:.2f} mm gerundet.</translation></message>
<message><source>The grid '{name}' is rotated or has no position. Use one along the map's axes.</source>
    <translation>Das Gitter '{name}' ist gedreht oder hat keine Lage. Verwenden Sie eines, das den Kartenachsen folgt.</translation></message>
<message><source>The grid has {count:,} nodes, and the limit is {most:,}. Use larger cells or a smaller extent.</source>
    <translation>Das Gitter hat {count:,} Knoten, die Grenze liegt bei {most:,}. Verwenden Sie größere Zellen oder eine kleinere Ausdehnung.</translation></message>
<message><source>The grid holds next to nothing but nodata. Choose another grid.</source>
    <translation>Das Gitter enthält fast nur Leerwerte. Wählen Sie ein anderes Gitter.</translation></message>
<message><source>The grid is applied from {source} to {target}.</source>
    <translation>Das Gitter wird von {source} nach {target} angewendet.</translation></message>
<message><source>The grid is applied in reverse as asked, though the CRSs suggest going from {source} to {target}.</source>
    <translation>Das Gitter wird wie verlangt rückwärts angewendet, obwohl die KBS für den Weg von {source} nach {target} sprechen.</translation></message>
<message><source>The grid leads from {source} to {target}, and the layer is in the second already. To take it back (INVERSE), choose an output CRS in the first. Otherwise assign the layer its true CRS.</source>
    <translation>Das Gitter führt von {source} nach {target}, und der Layer liegt schon im zweiten System. Um ihn zurückzuführen (INVERSE), wählen Sie ein Ausgabe-KBS im ersten. Weisen Sie dem Layer sonst sein richtiges KBS zu.</translation></message>
<message><source>The grid leads from {source} to {target}, and the layer's CRS {crs} belongs to neither. Assign the layer its true CRS, or choose another grid.</source>
    <translation>Das Gitter führt von {source} nach {target}, und das KBS {crs} des Layers gehört zu keinem von beiden. Weisen Sie dem Layer sein richtiges KBS zu oder wählen Sie ein anderes Gitter.</translation></message>
<message><source>The grid leads from {source} to {target}, as the layer has to go. Switch off 'Apply in reverse' (INVERSE), or check both CRSs.</source>
    <translation>Das Gitter führt von {source} nach {target}, also in die Richtung, die der Layer braucht. Schalten Sie 'Rückwärts anwenden' (INVERSE) aus oder prüfen Sie beide KBS.</translation></message>
<message><source>The grid leads from {source} to {target}. Judging by the CRSs, it is applied in reverse (INVERSE).</source>
    <translation>Das Gitter führt von {source} nach {target}. Den KBS zufolge wird es rückwärts angewendet (INVERSE).</translation></message>
<message><source>The grid leads to {datum}, but the result keeps the layer's projection and is labelled {crs}. Set the output CRS (TARGET_CRS) to have it in the new system.</source>
    <translation>Das Gitter führt nach {datum}, aber das Ergebnis behält die Projektion des Layers und ist als {crs} gekennzeichnet. Legen Sie das Ausgabe-KBS (TARGET_CRS) fest, um es im neuen System zu erhalten.</translation></message>
<message><source>The grid leads to {datum}, on another ellipsoid than the layer's. Set the output CRS (TARGET_CRS).</source>
    <translation>Das Gitter führt nach {datum}, auf ein anderes Ellipsoid als das des Layers. Legen Sie das Ausgabe-KBS (TARGET_CRS) fest.</translation></message>
<message><source>The grid leads to {stated}, and the result is only labelled {crs}, not transformed to it. Leave the output CRS empty unless the grid's is wrong.</source>
    <translation>Das Gitter führt nach {stated}, und das Ergebnis wird nur als {crs} gekennzeichnet, nicht dorthin transformiert. Lassen Sie das Ausgabe-KBS leer, sofern das des Gitters nicht falsch ist.</translation></message>
<message><source>The grid only changes heights, and the layer '{layer}' has no Z values. 'Set Z value' gives it Z from a field.</source>
    <translation>Das Gitter ändert nur Höhen, und der Layer '{layer}' hat keine Z-Werte. 'Z-Wert setzen' gibt ihm Z aus einem Feld.</translation></message>
<message><source>The grid works on longitudes and latitudes, and {crs} has none. Use a projected or a geographic CRS.</source>
    <translation>Das Gitter arbeitet mit Längen und Breiten, und {crs} hat keine. Verwenden Sie ein projiziertes oder geographisches KBS.</translation></message>
<message><source>The heights of {count} passpoints leave residuals of {rms:.4g} RMS. Residual interpolation: {method}.</source>
    <translation>Die Höhen von {count} Passpunkten lassen Restklaffungen von {rms:.4g} RMS. Restklaffungsverteilung: {method}.</translation></message>
<message><source>The horizontal velocity at regular places, with 95 % error ellipses.</source>
    <translation>Die horizontale Geschwindigkeit in regelmäßigen Abständen, mit 95-%-Fehlerellipsen.</translation></message>
<message><source>The images have stripes at {angle:.0f}° to their rows, which are filtered out.</source>
    <translation>Die Bilder haben Streifen im Winkel von {angle:.0f}° zu ihren Zeilen, die herausgefiltert werden.</translation></message>
<message><source>The images have the shapes {before} and {after}. Give two single bands of one shape.</source>
    <translation>Die Bilder haben die Größen {before} und {after}. Geben Sie zwei einzelne Kanäle gleicher Größe an.</translation></message>
<message><source>The images have {columns} by {rows} pixels. Give at least {least} on each side.</source>
    <translation>Die Bilder haben {columns} mal {rows} Pixel. Jede Seite braucht mindestens {least}.</translation></message>
<message><source>The information matrix of {file} is singular. Use a solution with a datum.</source>
    <translation>Die Informationsmatrix von {file} ist singulär. Verwenden Sie eine Lösung mit festgelegtem Datum.</translation></message>
<message><source>The known products count towards the satellite. Range change counts away.</source>
    <translation>Die bekannten Produkte zählen zum Satelliten hin. Eine Entfernungsänderung zählt von ihm weg.</translation></message>
<message><source>The largest error allowed, in the unit of the heights. 0 keeps an integer DEM exactly. Empty: it suits the relief and the roughness, and the log shows what others would give.</source>
    <translation>Der größte erlaubte Fehler, in der Einheit der Höhen. 0 erhält ein ganzzahliges DGM exakt. Leer: passend zu Relief und Rauheit, und das Protokoll zeigt, was andere ergäben.</translation></message>
<message><source>The largest error of the finest level, in the unit of the heights. Empty: it suits the relief and the roughness.</source>
    <translation>Der größte Fehler der feinsten Stufe, in der Einheit der Höhen. Leer: passend zu Relief und Rauheit.</translation></message>
<message><source>The largest vertical distance between the mesh and the patches at any cell centre. Against the DEM, the patches' own error comes on top. Empty: the tolerance of the patches.</source>
    <translation>Der größte senkrechte Abstand zwischen Netz und Patches in jeder Zellmitte. Gegenüber dem DGM kommt der Fehler der Patches hinzu. Leer: die Toleranz der Patches.</translation></message>
<message><source>The later image has no texture to follow. Choose another band or image.</source>
    <translation>Das spätere Bild hat keine Textur, die sich verfolgen ließe. Wählen Sie einen anderen Kanal oder ein anderes Bild.</translation></message>
<message><source>The later image is coarser, so motion is measured on pixels {factor} times as wide.</source>
    <translation>Das spätere Bild ist gröber, daher wird die Bewegung auf {factor}-mal so breiten Pixeln gemessen.</translation></message>
<message><source>The layer '{layer}' has no CRS, so it cannot be brought into {crs}. Assign its CRS, or leave the output CRS empty.</source>
    <translation>Der Layer '{layer}' hat kein KBS und kann daher nicht nach {crs} transformiert werden. Weisen Sie ihm sein KBS zu oder lassen Sie das Ausgabe-KBS leer.</translation></message>
<message><source>The layer '{layer}' has no CRS, so its place on the Earth is unknown. Assign one: EPSG:4326 for longitude and latitude.</source>
    <translation>Der Layer '{layer}' hat kein KBS, daher ist seine Lage auf der Erde unbekannt. Weisen Sie eines zu: EPSG:4326 für Länge und Breite.</translation></message>
<message><source>The layer '{layer}' has no Z values, so the correction of heights is not applied. 'Set Z value' gives it Z from a field.</source>
    <translation>Der Layer '{layer}' hat keine Z-Werte. Die Höhenkorrektur wird daher nicht angebracht. 'Z-Wert setzen' gibt ihm Z aus einem Feld.</translation></message>
<message><source>The layer '{layer}' has no field '{field}'. Choose one of: {fields}.</source>
    <translation>Der Layer '{layer}' hat kein Feld '{field}'. Wählen Sie eines von: {fields}.</translation></message>
<message><source>The layer '{layer}' has no geometries. 'Create points layer from table' makes points from a table.</source>
    <translation>Der Layer '{layer}' hat keine Geometrien. 'Punktlayer aus Tabelle erzeugen' macht aus einer Tabelle Punkte.</translation></message>
<message><source>The layer '{layer}' has {count:,} features, and the limit is {most:,} passpoints. Select a part of them.</source>
    <translation>Der Layer '{layer}' hat {count:,} Objekte, die Grenze liegt bei {most:,} Passpunkten. Wählen Sie einen Teil davon aus.</translation></message>
<message><source>The layer '{layer}' has {count:,} features, and the limit is {most:,}. Select a part of them.</source>
    <translation>Der Layer '{layer}' hat {count:,} Objekte, die Grenze liegt bei {most:,}. Wählen Sie einen Teil davon aus.</translation></message>
<message><source>The layer '{layer}' holds no points. Use a point layer; 'Create points layer from table' makes one from a table.</source>
    <translation>Der Layer '{layer}' enthält keine Punkte. Verwenden Sie einen Punktlayer; 'Punktlayer aus Tabelle erzeugen' erstellt einen aus einer Tabelle.</translation></message>
<message><source>The layer '{layer}' holds no {kind}. Check the layer, and any selection or filter.</source>
    <translation>Der Layer '{layer}' enthält kein Objekt der Art {kind}. Prüfen Sie den Layer und gegebenenfalls Auswahl und Filter.</translation></message>
<message><source>The layer '{layer}' holds polygons. Passpoints are points, lines or a table.</source>
    <translation>Der Layer '{layer}' enthält Polygone. Passpunkte sind Punkte, Linien oder eine Tabelle.</translation></message>
<message><source>The layer '{layer}' is a table without points. Read its file with 'Import velocities', which finds the positions and the velocities.</source>
    <translation>Der Layer '{layer}' ist eine Tabelle ohne Punkte. Lesen Sie seine Datei mit 'Geschwindigkeiten importieren', das Positionen und Geschwindigkeiten findet.</translation></message>
<message><source>The layer '{layer}' is first transformed from {crs} to {source}.</source>
    <translation>Der Layer '{layer}' wird zuerst von {crs} nach {source} transformiert.</translation></message>
<message><source>The layer '{layer}' shows '{path}' and is being edited. Stop editing it, or choose another name.</source>
    <translation>Der Layer '{layer}' zeigt '{path}' und wird gerade bearbeitet. Beenden Sie die Bearbeitung, oder wählen Sie einen anderen Namen.</translation></message>
<message><source>The layer '{name}' is not a raster file. Export it as a GeoTIFF first.</source>
    <translation>Der Layer '{name}' ist keine Rasterdatei. Exportieren Sie ihn zuerst als GeoTIFF.</translation></message>
<message><source>The layer begins without Z values, so those of later features were not written. Correct the features that have Z on their own.</source>
    <translation>Der Layer beginnt ohne Z-Werte, daher wurden die späterer Objekte nicht geschrieben. Korrigieren Sie die Objekte mit Z gesondert.</translation></message>
<message><source>The layer has NURBS curves, which cannot be moved. Turn them into lines first, with 'Segmentize by maximum distance'.</source>
    <translation>Der Layer enthält NURBS-Kurven, die sich nicht verschieben lassen. Wandeln Sie sie zuerst mit 'Nach maximalem Abstand segmentieren' in Linien um.</translation></message>
<message><source>The layer has no CRS, and this grid needs one. Assign its CRS.</source>
    <translation>Der Layer hat kein KBS, und dieses Gitter braucht eines. Weisen Sie ihm sein KBS zu.</translation></message>
<message><source>The layer in the CRS of the targets.</source>
    <translation>Der Layer im KBS der Zielkoordinaten.</translation></message>
<message><source>The layer mixes points, lines or polygons, which a temporary layer or a shapefile cannot hold. Write to a GeoPackage, or correct each type on its own.</source>
    <translation>Der Layer mischt Punkte, Linien oder Polygone, was ein temporärer Layer oder ein Shapefile nicht aufnehmen kann. Schreiben Sie in ein GeoPackage, oder korrigieren Sie jeden Typ gesondert.</translation></message>
<message><source>The layer's CRS is not in metres and does not state the unit of its heights. They are taken as metres, as those of the grid are.</source>
    <translation>Das KBS des Layers ist nicht in Metern und nennt keine Einheit für die Höhen. Sie gelten als Meter, wie die des Gitters.</translation></message>
<message><source>The length of (dx, dy).</source>
    <translation>Die Länge von (dx, dy).</translation></message>
<message><source>The lines are in {own}, but their ends were taken as coordinates of {crs}. If both ends were drawn in {own}, leave the CRS of the targets empty.</source>
    <translation>Die Linien liegen in {own}, ihre Enden wurden aber als Koordinaten in {crs} gelesen. Wurden beide Enden in {own} gezeichnet, lassen Sie das KBS der Ziele leer.</translation></message>
<message><source>The lines give {vertices} vertices and {added} points between them.</source>
    <translation>Die Linien ergeben {vertices} Stützpunkte und {added} Punkte dazwischen.</translation></message>
<message><source>The lines were transformed from {own} to {crs}.</source>
    <translation>Die Linien wurden von {own} nach {crs} transformiert.</translation></message>
<message><source>The list of the same points in the target system, if it is a file of its own.</source>
    <translation>Die Liste derselben Punkte im Zielsystem, falls sie eine eigene Datei ist.</translation></message>
<message><source>The locking depth is {depth}, but must be 0 to {most:g} km, or empty to be estimated. Give kilometres, positive downwards.</source>
    <translation>Die Blockiertiefe ist {depth}, muss aber 0 bis {most:g} km betragen oder leer sein, um geschätzt zu werden. Geben Sie Kilometer an, nach unten positiv.</translation></message>
<message><source>The look vectors of track {name} have lengths from {low:.3g} to {high:.3g} instead of 1. Give the east, north and up components of the unit vector, or give heading and incidence.</source>
    <translation>Die Blickvektoren von Track {name} haben Längen von {low:.3g} bis {high:.3g} statt 1. Geben Sie die Ost-, Nord- und Vertikalkomponente des Einheitsvektors oder Flugrichtung und Einfallswinkel an.</translation></message>
<message><source>The look vectors of track {name} point down, so they are taken to run from the satellite to the ground and are reversed. The sign of its velocities is not changed.</source>
    <translation>Die Blickvektoren von Track {name} zeigen nach unten. Sie gelten daher als vom Satelliten zum Boden gerichtet und werden umgekehrt. Das Vorzeichen der Geschwindigkeiten bleibt unverändert.</translation></message>
<message><source>The maps show a sample of at most {most} arrows.</source>
    <translation>Die Karten zeigen eine Stichprobe von höchstens {most} Pfeilen.</translation></message>
<message><source>The matrix has to be marked COVA, CORR or INFO. Add its type.</source>
    <translation>Die Matrix muss als COVA, CORR oder INFO gekennzeichnet sein. Ergänzen Sie ihren Typ.</translation></message>
<message><source>The matrix in {file} has {rows} rows, but {count} stations need {two} (east, north) or {three} (east, north, up). Use the same stations, in the same order.</source>
    <translation>Die Matrix in {file} hat {rows} Zeilen, aber {count} Stationen brauchen {two} (Ost, Nord) oder {three} (Ost, Nord, Höhe). Verwenden Sie dieselben Stationen in derselben Reihenfolge.</translation></message>
<message><source>The matrix in {file} is not positive semi-definite, so it is no covariance matrix. Check that it holds variances and covariances, written with enough digits.</source>
    <translation>Die Matrix in {file} ist nicht positiv semidefinit und damit keine Kovarianzmatrix. Prüfen Sie, ob sie Varianzen und Kovarianzen mit genügend Stellen enthält.</translation></message>
<message><source>The matrix in {file} needs {rows} rows, and the limit is {limit}. Use fewer stations, or their sigmas instead.</source>
    <translation>Die Matrix in {file} braucht {rows} Zeilen, die Grenze liegt bei {limit}. Verwenden Sie weniger Stationen oder stattdessen deren Standardabweichungen.</translation></message>
<message><source>The matrix is not symmetric in row {row}, column {column}. Correct it.</source>
    <translation>Die Matrix ist in Zeile {row}, Spalte {column} nicht symmetrisch. Berichtigen Sie sie.</translation></message>
<message><source>The measure of a patch's deviations that is compared with the tolerance. Only the largest deviation bounds the error of every cell.</source>
    <translation>Das Maß der Abweichungen eines Patches, das mit der Toleranz verglichen wird. Nur die größte Abweichung begrenzt den Fehler jeder Zelle.</translation></message>
<message><source>The mesh has {triangles:,} triangles and {vertices:,} vertices. It is at most {total} from the DEM and {error} from the patches.</source>
    <translation>Das Netz hat {triangles:,} Dreiecke und {vertices:,} Knoten. Es weicht höchstens {total} vom DGM und {error} von den Patches ab.</translation></message>
<message><source>The mesh tolerance must be a number of at least 0, not {value}.</source>
    <translation>Die Netztoleranz muss eine Zahl ab 0 sein, nicht {value}.</translation></message>
<message><source>The method and why it was chosen, the fit, outliers and plots.</source>
    <translation>Die Methode und der Grund ihrer Wahl, die Anpassung, Ausreißer und Diagramme.</translation></message>
<message><source>The moment rate is proportional to it.</source>
    <translation>Die Momentrate ist dazu proportional.</translation></message>
<message><source>The most points that are placed without a layer.</source>
    <translation>Die Höchstzahl der Punkte, die ohne Layer gesetzt werden.</translation></message>
<message><source>The moving area '{layer}' covers no pixel of the earlier image. Check its CRS.</source>
    <translation>Das bewegte Gebiet '{layer}' deckt kein Pixel des früheren Bildes ab. Prüfen Sie sein KBS.</translation></message>
<message><source>The names of the fields {fields} state another unit than {unit}, in which they were read. Check the unit of the velocities.</source>
    <translation>Die Namen der Felder {fields} nennen eine andere Einheit als {unit}, in der sie gelesen wurden. Prüfen Sie die Einheit der Geschwindigkeiten.</translation></message>
<message><source>The nodes of '{name}' are not in longitude and latitude. Choose another grid.</source>
    <translation>Die Knoten von '{name}' sind nicht in Länge und Breite gegeben. Wählen Sie ein anderes Gitter.</translation></message>
<message><source>The number of patches of each size. A level quarters patches of the one before.</source>
    <translation>Die Anzahl der Patches jeder Größe. Eine Stufe viertelt Patches der vorigen.</translation></message>
<message><source>The number of triangles must be 2 to {most:,}.</source>
    <translation>Die Anzahl der Dreiecke muss 2 bis {most:,} sein.</translation></message>
<message><source>The original Shepard method takes at most {most} points, but there are {count}. Use the modified Shepard method.</source>
    <translation>Die originale Shepard-Methode nimmt höchstens {most} Punkte, es sind aber {count}. Verwenden Sie die modifizierte Shepard-Methode.</translation></message>
<message><source>The outline of the terrain and of its voids alone takes {count:,} triangles. Allow more, or fill the voids first.</source>
    <translation>Allein der Umriss des Geländes und seiner Datenlücken braucht {count:,} Dreiecke. Erlauben Sie mehr, oder füllen Sie zuerst die Lücken.</translation></message>
<message><source>The outlines of the tracks lean as those of the other pass do. If the headings are swapped, east motion has the wrong sign.</source>
    <translation>Die Umrisse der Tracks sind wie bei der anderen Flugrichtung geneigt. Sind die Flugrichtungen vertauscht, hat die Ostbewegung das falsche Vorzeichen.</translation></message>
<message><source>The output '{path}' is also an input, and inputs are never changed. Choose another name.</source>
    <translation>Die Ausgabe '{path}' ist zugleich eine Eingabe, und Eingaben werden nie verändert. Wählen Sie einen anderen Namen.</translation></message>
<message><source>The output's CRS distorts the distances between the points by more than half. A projection that is made for their area gives a better surface.</source>
    <translation>Das KBS der Ausgabe verzerrt die Abstände zwischen den Punkten um mehr als die Hälfte. Eine Projektion für ihr Gebiet ergibt eine bessere Fläche.</translation></message>
<message><source>The passpoints are noisy: smoothing predicts withheld ones {gain:.0f} % better. If they need not land exactly on their targets, choose collocation (METHOD=6).</source>
    <translation>Die Passpunkte sind verrauscht: Eine Glättung sagt zurückgehaltene Punkte um {gain:.0f} % besser voraus. Müssen sie nicht genau auf ihren Zielen landen, wählen Sie die Kollokation (METHOD=6).</translation></message>
<message><source>The passpoints do not determine the transformation '{kind}': they lie in too few rows or on a curve, or some are swapped. Spread them over the area, or choose a simpler transformation.</source>
    <translation>Die Passpunkte bestimmen die Transformation '{kind}' nicht: Sie liegen in zu wenigen Reihen oder auf einer Kurve, oder einige sind vertauscht. Verteilen Sie sie über das Gebiet, oder wählen Sie eine einfachere Transformation.</translation></message>
<message><source>The passpoints fit plain longitude and latitude far better than a conformal plane, so they are fitted in degrees.</source>
    <translation>Die Passpunkte passen weit besser zu unprojizierter Länge und Breite als zu einer konformen Ebene und werden daher in Grad ausgeglichen.</translation></message>
<message><source>The passpoints have target heights but no source heights, so heights are not corrected. Set SOURCE_Z_FIELD, or give the passpoints a Z.</source>
    <translation>Die Passpunkte haben Zielhöhen, aber keine Ausgangshöhen. Die Höhen werden daher nicht korrigiert. Setzen Sie SOURCE_Z_FIELD, oder geben Sie den Passpunkten ein Z.</translation></message>
<message><source>The passpoints just determine the transformation. All residuals are zero, and a wrong passpoint would go unnoticed. Add passpoints.</source>
    <translation>Die Passpunkte bestimmen die Transformation ohne Überbestimmung. Alle Restklaffungen sind null, und ein falscher Passpunkt bliebe unbemerkt. Fügen Sie Passpunkte hinzu.</translation></message>
<message><source>The passpoints lie beside '{name}', but fit its columns and rows, so their sources were taken as pixel coordinates.</source>
    <translation>Die Passpunkte liegen neben '{name}', passen aber in dessen Spalten und Zeilen, daher wurden ihre Ausgangskoordinaten als Pixelkoordinaten aufgefasst.</translation></message>
<message><source>The passpoints lie on or near one line, or a few, so nothing to the sides is checked and errors there can be far larger than at the passpoints. Add passpoints to the side.</source>
    <translation>Die Passpunkte liegen auf oder nahe einer Linie oder wenigen Linien. Seitlich davon ist nichts geprüft, und die Fehler können dort weit größer sein als an den Passpunkten. Ergänzen Sie seitliche Passpunkte.</translation></message>
<message><source>The passpoints only cover a corner of '{name}'. If their sources are inches or millimetres, convert them to pixels.</source>
    <translation>Die Passpunkte bedecken nur eine Ecke von '{name}'. Falls ihre Ausgangskoordinaten Zoll oder Millimeter sind, rechnen Sie sie in Pixel um.</translation></message>
<message><source>The passpoints only have heights, so positions stay in {source} and cannot be in {target}. Leave the CRS of the targets empty.</source>
    <translation>Die Passpunkte haben nur Höhen. Die Lage bleibt daher in {source} und kann nicht in {target} sein. Lassen Sie das KBS der Ziele leer.</translation></message>
<message><source>The passpoints only have heights, so they move no pixel. To correct the heights of a DEM, add the band dz of 'Correction grid' to it.</source>
    <translation>Die Passpunkte haben nur Höhen und verschieben daher kein Pixel. Um die Höhen eines DGM zu korrigieren, addieren Sie den Kanal dz aus 'Korrekturgitter'.</translation></message>
<message><source>The passpoints span no area, so a constant offset replaces the tilted plane.</source>
    <translation>Die Passpunkte spannen keine Fläche auf. Ein konstanter Versatz ersetzt daher die geneigte Ebene.</translation></message>
<message><source>The passpoints' heights are not used: the cells keep their values.</source>
    <translation>Die Höhen der Passpunkte werden nicht verwendet: Die Zellen behalten ihre Werte.</translation></message>
<message><source>The plate '{name}' is not known. Give a model and a plate, as in ITRF2014:EURA. These are known: {plates}.</source>
    <translation>Die Platte '{name}' ist unbekannt. Geben Sie Modell und Platte an, etwa ITRF2014:EURA. Bekannt sind: {plates}.</translation></message>
<message><source>The points lie along lines or in clumps, so they were withheld together with their neighbours. In the gaps the mean withheld error is {error:.4g}.</source>
    <translation>Die Punkte liegen auf Linien oder in Haufen und wurden daher samt ihren Nachbarn zurückgehalten. In den Lücken beträgt der durchschnittliche Fehler an zurückgehaltenen Punkten {error:.4g}.</translation></message>
<message><source>The points with their own fields, velocities in mm/yr and strain rates.</source>
    <translation>Die Punkte mit ihren eigenen Feldern, Geschwindigkeiten in mm/a und Dehnungsraten.</translation></message>
<message><source>The pole in another form: three numbers, for the X, Y and Z axes.</source>
    <translation>Der Pol in anderer Form: drei Zahlen für die X-, Y- und Z-Achse.</translation></message>
<message><source>The pole is taken to have no error, so the sigmas stay as they are.</source>
    <translation>Der Pol gilt als fehlerfrei, daher bleiben die Sigmas unverändert.</translation></message>
<message><source>The polynomial through the 4, 9 or 16 nearest nodes. Official NTv2 grids are defined with the bilinear one.</source>
    <translation>Das Polynom durch die 4, 9 oder 16 nächsten Knoten. Amtliche NTv2-Gitter sind mit der bilinearen Interpolation definiert.</translation></message>
<message><source>The positions are read from {file}.</source>
    <translation>Die Positionen werden aus {file} gelesen.</translation></message>
<message><source>The power must be greater than 0 and at most 50.</source>
    <translation>Der Exponent muss größer als 0 sein und darf höchstens 50 betragen.</translation></message>
<message><source>The prediction error says how far the field may be from the truth, and grows in gaps. Propagated noise is only the part that the stations' covariance causes; it can fall away from the stations.</source>
    <translation>Der Prädiktionsfehler gibt an, wie weit das Feld von der Wahrheit abweichen kann, und wächst in Datenlücken. Das fortgepflanzte Rauschen ist nur der Anteil aus der Kovarianz der Stationen; es kann mit dem Abstand von ihnen abnehmen.</translation></message>
<message><source>The prediction error uses each station's own variances from the covariance file. Choose propagated measurement noise to use the whole matrix.</source>
    <translation>Der Prädiktionsfehler verwendet aus der Kovarianzdatei die Varianzen jeder einzelnen Station. Wählen Sie das fortgepflanzte Messrauschen, um die ganze Matrix zu verwenden.</translation></message>
<message><source>The radius must be greater than 0.</source>
    <translation>Der Radius muss größer als 0 sein.</translation></message>
<message><source>The ranking, with the distribution of each method's errors.</source>
    <translation>Die Rangfolge mit der Fehlerverteilung jeder Methode.</translation></message>
<message><source>The raster '{name}' has no control points (GCPs) of its own. Choose the file in which they were saved, such as the Georeferencer's .points file.</source>
    <translation>Das Raster '{name}' hat keine eigenen Passpunkte (GCPs). Wählen Sie die Datei, in der sie gespeichert wurden, etwa die .points-Datei der Georeferenzierung.</translation></message>
<message><source>The raster '{name}' has no place in the passpoints' CRS. Check both CRSs.</source>
    <translation>Das Raster '{name}' lässt sich im KBS der Passpunkte nicht abbilden. Prüfen Sie beide KBS.</translation></message>
<message><source>The raster '{name}' has the bands {bands}, but a grid of shifts needs dx and dy. Choose the result of 'Correction grid', an NTv2 file, or a grid of PROJ.</source>
    <translation>Das Raster '{name}' hat die Kanäle {bands}, ein Verschiebungsgitter braucht aber dx und dy. Wählen Sie das Ergebnis von 'Korrekturgitter', eine NTv2-Datei oder ein Gitter von PROJ.</translation></message>
<message><source>The raster '{name}' is not georeferenced. Geocode it first.</source>
    <translation>Das Raster '{name}' ist nicht georeferenziert. Geokodieren Sie es zuerst.</translation></message>
<message><source>The raster has {columns} by {rows} cells, of which {share:.0%} have a value.</source>
    <translation>Das Raster hat {columns} mal {rows} Zellen, davon {share:.0%} mit einem Wert.</translation></message>
<message><source>The raster's CRS. Empty: the input's.</source>
    <translation>Das KBS des Rasters. Leer: das der Eingabe.</translation></message>
<message><source>The raster's cells have no size. Repair its georeferencing.</source>
    <translation>Die Zellen des Rasters haben keine Größe. Berichtigen Sie seine Georeferenzierung.</translation></message>
<message><source>The raster, north up, in the CRS of the targets.</source>
    <translation>Das genordete Raster im KBS der Zielkoordinaten.</translation></message>
<message><source>The rasters in '{file}' are left out. 'Correct raster' corrects them.</source>
    <translation>Die Raster in '{file}' werden ausgelassen. 'Raster korrigieren' korrigiert sie.</translation></message>
<message><source>The restored terrain with its highest peaks, and the largest error in each block of {step} × {step} cells. Voids are grey.</source>
    <translation>Das wiederhergestellte Gelände mit seinen höchsten Gipfeln und der größte Fehler in jedem Block von {step} × {step} Zellen. Datenlücken sind grau.</translation></message>
<message><source>The result has no CRS, but programs take GeoJSON for WGS 84. Use a GeoPackage.</source>
    <translation>Das Ergebnis hat kein KBS, Programme lesen GeoJSON aber als WGS 84. Verwenden Sie ein GeoPackage.</translation></message>
<message><source>The result is a mirror image of '{name}'. Check whether x and y of the targets are swapped, and that the transformation can reflect if rows count downwards.</source>
    <translation>Das Ergebnis ist ein Spiegelbild von '{name}'. Prüfen Sie, ob Rechts- und Hochwert der Ziele vertauscht sind und ob die Transformation spiegeln kann, falls die Zeilen nach unten zählen.</translation></message>
<message><source>The result is in {crs}, as the grid names it.</source>
    <translation>Das Ergebnis liegt in {crs} vor, wie das Gitter es nennt.</translation></message>
<message><source>The result is labelled {crs} like the raster. If that is wrong, set the CRS of the targets.</source>
    <translation>Das Ergebnis erhält wie das Raster das KBS {crs}. Falls das falsch ist, setzen Sie das KBS der Ziele.</translation></message>
<message><source>The result is labelled {crs}, without the layer's old system of heights.</source>
    <translation>Das Ergebnis erhält das KBS {crs}, ohne das alte Höhensystem des Layers.</translation></message>
<message><source>The result would hold nothing but nodata. Check that '{name}' has values, and that the extent is given in the CRS of the targets.</source>
    <translation>Das Ergebnis enthielte nur Leerwerte. Prüfen Sie, ob '{name}' Werte hat und ob die Ausdehnung im KBS der Zielkoordinaten angegeben ist.</translation></message>
<message><source>The robust fit leaves out the passpoints that fail the blunder test ({count}), the worst first: {names}</source>
    <translation>Die robuste Ausgleichung lässt die Passpunkte weg, die den Test auf grobe Fehler nicht bestehen ({count}), die schlimmsten zuerst: {names}</translation></message>
<message><source>The same bands as from stations. Where north is not determined, only exx.</source>
    <translation>Dieselben Kanäle wie aus Stationen. Wo Nord nicht bestimmt ist, nur exx.</translation></message>
<message><source>The same cells as uncompressed Float32 (bytes)</source>
    <translation>Dieselben Zellen als unkomprimiertes Float32 (Bytes)</translation></message>
<message><source>The same correction in longitude and latitude. It needs a CRS on both sides.</source>
    <translation>Dieselbe Korrektur in Länge und Breite. Sie braucht auf beiden Seiten ein KBS.</translation></message>
<message><source>The same ground at a later time. It is resampled if its grid or CRS differs.</source>
    <translation>Dasselbe Gelände zu einem späteren Zeitpunkt. Weicht Gitter oder KBS ab, wird es neu abgetastet.</translation></message>
<message><source>The same with them</source>
    <translation>Derselbe mit ihnen</translation></message>
<message><source>The same, not significant at 95 %</source>
    <translation>Ebenso, bei 95 % nicht signifikant</translation></message>
<message><source>The shear modulus. The moment rate is proportional to it.</source>
    <translation>Der Schermodul. Die Momentrate ist dazu proportional.</translation></message>
<message><source>The shifts in the new fields are those of each feature's first vertex.</source>
    <translation>Die Verschiebungen in den neuen Feldern sind die des ersten Stützpunkts jedes Objekts.</translation></message>
<message><source>The shifts reach {degrees:.3g}°, far more than datums differ. Check the CRS of the passpoints and that of the targets.</source>
    <translation>Die Verschiebungen erreichen {degrees:.3g}°, weit mehr als zwischen zwei Datumsfestlegungen üblich. Prüfen Sie das KBS der Passpunkte und das der Ziele.</translation></message>
<message><source>The sigmas are prediction errors.</source>
    <translation>Die Standardabweichungen sind Prädiktionsfehler.</translation></message>
<message><source>The sigmas are propagated measurement noise. They leave out the error of interpolating between stations.</source>
    <translation>Die Standardabweichungen sind fortgepflanztes Messrauschen. Den Fehler der Interpolation zwischen den Stationen enthalten sie nicht.</translation></message>
<message><source>The site {name} lacks {type}. Complete it.</source>
    <translation>Dem Standort {name} fehlt {type}. Ergänzen Sie den Wert.</translation></message>
<message><source>The sites were split into {folds} groups, and each group was predicted from the others, with all settings estimated anew. Errors are in mm/yr. The excess over the best method is real only if it is more than about twice its sigma.</source>
    <translation>Die Standorte wurden in {folds} Gruppen geteilt und jede Gruppe aus den übrigen prädiziert, wobei alle Einstellungen neu geschätzt wurden. Fehler sind in mm/a. Der Abstand zur besten Methode ist nur echt, wenn er mehr als etwa das Doppelte seiner Standardabweichung beträgt.</translation></message>
<message><source>The smoothness is {value}. Give one from 0.01 to 100.</source>
    <translation>Die Glättungsstärke ist {value}. Geben Sie einen Wert von 0,01 bis 100 an.</translation></message>
<message><source>The source coordinates cannot be degrees, so their CRS {crs} is ignored.</source>
    <translation>Die Ausgangskoordinaten können keine Gradwerte sein. Ihr KBS {crs} wird daher ignoriert.</translation></message>
<message><source>The sources count the rows of '{name}' down from its top.</source>
    <translation>Die Ausgangskoordinaten zählen die Zeilen von '{name}' von oben nach unten.</translation></message>
<message><source>The sources of '{name}'</source>
    <translation>Die Ausgangskoordinaten von '{name}'</translation></message>
<message><source>The sources were taken as lengths on the paper, at the {density:g} pixels to the inch or centimetre that '{name}' states.</source>
    <translation>Die Ausgangskoordinaten gelten als Längen auf dem Papier, bei den {density:g} Pixeln je Zoll oder Zentimeter, die '{name}' angibt.</translation></message>
<message><source>The sources were taken to count the rows of '{name}' down from its top. A third passpoint, off the line of the others, would show whether they do.</source>
    <translation>Es wurde angenommen, dass die Ausgangskoordinaten die Zeilen von '{name}' von oben nach unten zählen. Ein dritter Passpunkt abseits der Geraden der anderen würde zeigen, ob das stimmt.</translation></message>
<message><source>The sources were taken to count up from the bottom of '{name}', since it would otherwise come out mirrored. If they count down, the targets' x and y are swapped.</source>
    <translation>Es wurde angenommen, dass die Ausgangskoordinaten vom unteren Rand von '{name}' nach oben zählen, da es sonst gespiegelt würde. Falls sie nach unten zählen, sind Rechts- und Hochwert der Ziele vertauscht.</translation></message>
<message><source>The spline rests on {count} constraints.</source>
    <translation>Der Spline beruht auf {count} Bedingungen.</translation></message>
<message><source>The stable ground covers {count} pixels with a result, and {least} are needed. Check that its polygons lie on both images and have the right CRS.</source>
    <translation>Das stabile Gelände umfasst {count} Pixel mit Ergebnis, nötig sind {least}. Prüfen Sie, ob seine Polygone auf beiden Bildern liegen und das richtige KBS haben.</translation></message>
<message><source>The stable ground lies on one line, which fixes no affine fit. Add polygons beside it, or fit a shift.</source>
    <translation>Das stabile Gelände liegt auf einer Linie, was keine affine Anpassung festlegt. Ergänzen Sie Polygone daneben, oder passen Sie eine Verschiebung an.</translation></message>
<message><source>The stable ground spans little of the image, so the affine fit is {factor:.0f} times less sure in the far corner. Add polygons there, or fit a shift.</source>
    <translation>Das stabile Gelände überspannt wenig vom Bild, daher ist die affine Anpassung in der fernsten Ecke {factor:.0f}-mal unsicherer. Ergänzen Sie dort Polygone, oder passen Sie eine Verschiebung an.</translation></message>
<message><source>The standard deviation by which both images are smoothed. Make it about as large as the motion.</source>
    <translation>Die Standardabweichung, mit der beide Bilder geglättet werden. Wählen Sie sie etwa so groß wie die Bewegung.</translation></message>
<message><source>The standard deviation of a point beyond its stated sigma, in the result's unit. Empty: estimated and logged.</source>
    <translation>Die Streuung eines Punktes über seine angegebene Standardabweichung hinaus, in der Einheit des Ergebnisses. Leer: geschätzt und protokolliert.</translation></message>
<message><source>The standard deviation of the signal, which is the root of the sill, in the result's unit. Empty: estimated and logged.</source>
    <translation>Die Standardabweichung des Signals, also die Wurzel der Signalvarianz (Sill), in der Einheit des Ergebnisses. Leer: geschätzt und protokolliert.</translation></message>
<message><source>The stations lie close to one line. The field across it is poorly known.</source>
    <translation>Die Stationen liegen fast auf einer Linie. Quer dazu ist das Feld schlecht bestimmt.</translation></message>
<message><source>The stations lie too far apart: no part of the globe has {least} of them to fit. Check their coordinates and their CRS, or add stations.</source>
    <translation>Die Stationen liegen zu weit auseinander: Kein Teil der Erde hat {least} davon für eine Anpassung. Prüfen Sie ihre Koordinaten und ihr KBS, oder ergänzen Sie Stationen.</translation></message>
<message><source>The stations move at only {speed:.1f} mm/yr, and the plate at {expected:.1f}. PLATE is for velocities in the ITRF: check that these are not relative to a plate already.</source>
    <translation>Die Stationen bewegen sich nur mit {speed:.1f} mm/a, die Platte mit {expected:.1f}. PLATE gilt für Geschwindigkeiten im ITRF: Prüfen Sie, ob diese nicht schon relativ zu einer Platte sind.</translation></message>
<message><source>The stations spread over most of the globe, but one field reaches at most 75° from its centre. Give a regional extent, or select the stations of one region.</source>
    <translation>Die Stationen verteilen sich über den größten Teil der Erde, ein Feld reicht aber höchstens 75° weit von seiner Mitte. Geben Sie eine regionale Ausdehnung an, oder wählen Sie die Stationen einer Region.</translation></message>
<message><source>The stations {names} differ from each other by far more than the tracks do between them. One is wrong, or the tracks are tilted; the sigmas do not cover that.</source>
    <translation>Die Stationen {names} unterscheiden sich weit stärker als die Tracks zwischen ihnen. Eine ist falsch, oder die Tracks sind verkippt; die Sigmas decken das nicht ab.</translation></message>
<message><source>The stations, with the plate's own velocity in plate_ve and plate_vn.</source>
    <translation>Die Stationen, mit der Geschwindigkeit der Platte selbst in plate_ve und plate_vn.</translation></message>
<message><source>The strain tensor needs both horizontal components. At most exx has values.</source>
    <translation>Der Dehnungstensor braucht beide horizontalen Komponenten. Höchstens exx hat Werte.</translation></message>
<message><source>The style file '{path}' is your own and was kept.</source>
    <translation>Die Stildatei '{path}' stammt von Ihnen und bleibt erhalten.</translation></message>
<message><source>The style file '{path}' was not written: {cause}</source>
    <translation>Die Stildatei '{path}' wurde nicht geschrieben: {cause}</translation></message>
<message><source>The surface misses {count} point(s) by far: {features}, with the miss in brackets. If their values are real, use a method that passes through every point, or the B-spline with a THRESHOLD. If not, remove them or use the automatic method.</source>
    <translation>Die Fläche verfehlt {count} Punkt(e) weit: {features}, mit der Abweichung in Klammern. Sind ihre Werte echt, verwenden Sie eine Methode, die durch jeden Punkt geht, oder den B-Spline mit THRESHOLD. Andernfalls entfernen Sie sie oder verwenden Sie die automatische Methode.</translation></message>
<message><source>The surface with its grid, CRS and voids.</source>
    <translation>Die Fläche mit Gitter, KBS und Datenlücken.</translation></message>
<message><source>The surfaces span about {count:,} void cell(s). Their heights there are made up.</source>
    <translation>Die Flächen überspannen etwa {count:,} Zelle(n) ohne Daten. Ihre Höhen sind dort erfunden.</translation></message>
<message><source>The surfaces would have more than {most:,} control points, which is the limit. Choose a smaller extent, or thin the DEM with a larger tolerance.</source>
    <translation>Die Flächen hätten mehr als {most:,} Kontrollpunkte, und das ist die Grenze. Wählen Sie eine kleinere Ausdehnung, oder dünnen Sie das DGM mit größerer Toleranz aus.</translation></message>
<message><source>The swath is {width:g} km wide.</source>
    <translation>Der Streifen ist {width:g} km breit.</translation></message>
<message><source>The systems are mirrored: one is right-handed and the other left-handed. Check for swapped axes or a wrong sign.</source>
    <translation>Die Systeme sind gespiegelt: Eines ist rechtshändig, das andere linkshändig. Prüfen Sie auf vertauschte Achsen oder ein falsches Vorzeichen.</translation></message>
<message><source>The systems are mirrored: y runs the opposite way in source and target, as it does when the rows of an image are counted downwards.</source>
    <translation>Die Systeme sind gespiegelt: y verläuft im Ausgangs- und im Zielsystem entgegengesetzt, wie wenn Bildzeilen nach unten gezählt werden.</translation></message>
<message><source>The table '{layer}' has no fields source_x and source_y, only: {fields}. Read the file with 'Import passpoints'.</source>
    <translation>Die Tabelle '{layer}' hat keine Felder source_x und source_y, nur: {fields}. Lesen Sie die Datei mit 'Passpunkte importieren'.</translation></message>
<message><source>The target coordinates of the layer '{layer}' were not recognised. Set TARGET_X_FIELD and TARGET_Y_FIELD, in the advanced parameters, to two of: {fields}.</source>
    <translation>Die Zielkoordinaten des Layers '{layer}' wurden nicht erkannt. Setzen Sie TARGET_X_FIELD und TARGET_Y_FIELD in den erweiterten Parametern auf zwei von: {fields}.</translation></message>
<message><source>The targets are not in degrees as the sources are, so the result has no CRS. Set the CRS of the targets.</source>
    <translation>Die Ziele sind nicht wie die Ausgangskoordinaten in Grad gegeben. Das Ergebnis hat daher kein KBS. Geben Sie das KBS der Ziele an.</translation></message>
<message><source>The targets are not in the CRS of '{layer}', which editing in place cannot change. Switch off 'Edit Features In-Place' to get a new layer.</source>
    <translation>Die Ziele liegen nicht im KBS von '{layer}', und das Bearbeiten vor Ort kann es nicht ändern. Schalten Sie es in der Werkzeugkiste aus, um einen neuen Layer zu erhalten.</translation></message>
<message><source>The targets cannot be longitudes and latitudes of {crs}. Check the CRS of the targets, and that x is the longitude.</source>
    <translation>Die Ziele können keine Längen und Breiten von {crs} sein. Prüfen Sie das KBS der Ziele und ob x die Länge ist.</translation></message>
<message><source>The targets do not follow the source positions at all, so no rotation can be found. Check the fields of the target coordinates.</source>
    <translation>Die Ziele folgen den Ausgangslagen überhaupt nicht, sodass sich keine Drehung bestimmen lässt. Prüfen Sie die Felder der Zielkoordinaten.</translation></message>
<message><source>The targets lie far from the sources, so they may be in another CRS. The result is labelled {crs} like the sources. If that is wrong, set the CRS of the targets.</source>
    <translation>Die Ziele liegen weit von den Ausgangslagen entfernt und könnten in einem anderen KBS sein. Das Ergebnis erhält wie die Ausgangslagen {crs}. Falls das falsch ist, geben Sie das KBS der Ziele an.</translation></message>
<message><source>The targets of '{name}'</source>
    <translation>Die Zielkoordinaten von '{name}'</translation></message>
<message><source>The terrain has no three neighbouring cells with heights that form a triangle. A mesh needs a DEM of at least 2 x 2 cells.</source>
    <translation>Das Gelände hat keine drei benachbarten Zellen mit Höhen, die ein Dreieck bilden. Ein Netz braucht ein DGM von mindestens 2 x 2 Zellen.</translation></message>
<message><source>The terrain near the tile {level}/{x}/{y} is too steep for this tolerance: the format cannot place its vertices finely enough. Raise it by a factor of {factor:.2g}.</source>
    <translation>Das Gelände nahe der Kachel {level}/{x}/{y} ist für diese Toleranz zu steil: Das Format kann seine Knoten nicht fein genug setzen. Erhöhen Sie sie um den Faktor {factor:.2g}.</translation></message>
<message><source>The threshold must be greater than zero.</source>
    <translation>Der Schwellenwert muss größer als null sein.</translation></message>
<message><source>The tile {level}/{x}/{y}.terrain is damaged. Delete it, and run again.</source>
    <translation>Die Kachel {level}/{x}/{y}.terrain ist beschädigt. Löschen Sie sie, und starten Sie erneut.</translation></message>
<message><source>The time between the images. With it, dx and dy are velocities instead of displacements.</source>
    <translation>Die Zeit zwischen den Bildern. Mit ihr sind dx und dy Geschwindigkeiten statt Verschiebungen.</translation></message>
<message><source>The time span is {span:g}. Give one above zero, or none for displacements.</source>
    <translation>Die Zeitspanne ist {span:g}. Geben Sie eine über null an, oder keine für Verschiebungen.</translation></message>
<message><source>The tolerance must be a height difference of zero or more, not {tolerance:g}.</source>
    <translation>Die Toleranz muss ein Höhenunterschied von null oder mehr sein, nicht {tolerance:g}.</translation></message>
<message><source>The tolerance of tiles must be between 1 mm and 100 km.</source>
    <translation>Die Toleranz von Kacheln muss zwischen 1 mm und 100 km liegen.</translation></message>
<message><source>The tolerance {tolerance:g} would add too many vertices. Use a larger tolerance.</source>
    <translation>Die Toleranz {tolerance:g} würde zu viele Stützpunkte hinzufügen. Verwenden Sie eine größere Toleranz.</translation></message>
<message><source>The total weight must be at least 2.</source>
    <translation>Das Gesamtgewicht muss mindestens 2 sein.</translation></message>
<message><source>The track '{value}' cannot be opened as a raster or a point layer. Check the path and the format.</source>
    <translation>Der Track '{value}' lässt sich nicht als Raster oder Punktlayer öffnen. Prüfen Sie Pfad und Format.</translation></message>
<message><source>The tracks as read, less their medians, in mm/yr towards the satellite.</source>
    <translation>Die Tracks wie gelesen, abzüglich ihrer Mediane, in mm/a zum Satelliten hin.</translation></message>
<message><source>The tracks have the columns of EGMS, and keep their own zero. That is right for its calibrated product (L2b). For the basic one (L2a), give stable ground.</source>
    <translation>Die Tracks haben die Spalten von EGMS und behalten ihren eigenen Nullpunkt. Das stimmt für das kalibrierte Produkt (L2b). Geben Sie für das Basisprodukt (L2a) stabiles Gelände an.</translation></message>
<message><source>The tracks reach {radius:,.0f} km from their centre, and the limit is {most:,.0f} km. Check their CRS, or map each region on its own.</source>
    <translation>Die Tracks reichen {radius:,.0f} km von ihrer Mitte, die Grenze ist {most:,.0f} km. Prüfen Sie ihr KBS oder berechnen Sie jede Region für sich.</translation></message>
<message><source>The tracks' own</source>
    <translation>Der eigene der Tracks</translation></message>
<message><source>The tracks' own zero is kept, so the stable ground is not used.</source>
    <translation>Der Nullpunkt der Tracks wird beibehalten; das stabile Gelände wird daher nicht verwendet.</translation></message>
<message><source>The transformation '{kind}' folds the plane over among the passpoints. Look for wrong passpoints, or choose a simpler transformation.</source>
    <translation>Die Transformation '{kind}' faltet die Ebene zwischen den Passpunkten um. Suchen Sie nach falschen Passpunkten, oder wählen Sie eine einfachere Transformation.</translation></message>
<message><source>The transformation '{kind}' needs at least {least} passpoints at different places, but there are {count}. Add passpoints, or choose a simpler transformation.</source>
    <translation>Die Transformation '{kind}' braucht mindestens {least} Passpunkte an verschiedenen Stellen, es gibt aber {count}. Fügen Sie Passpunkte hinzu, oder wählen Sie eine einfachere Transformation.</translation></message>
<message><source>The transformation is rigid, but the residual interpolation changes lengths again, by {ppm:+.0f} ppm overall. To keep them, choose no residual correction (METHOD=9).</source>
    <translation>Die Transformation ist starr, aber die Restklaffungsverteilung ändert die Längen wieder, insgesamt um {ppm:+.0f} ppm. Um sie zu erhalten, verzichten Sie auf die Verteilung (METHOD=9).</translation></message>
<message><source>The triangulation has {count:,} vertices.</source>
    <translation>Die Triangulation hat {count:,} Eckpunkte.</translation></message>
<message><source>The triangulation in {file} is incomplete or damaged ({cause}). Get the file again.</source>
    <translation>Die Triangulation in {file} ist unvollständig oder beschädigt ({cause}). Beschaffen Sie die Datei erneut.</translation></message>
<message><source>The two principal axes at regular places, bold where they are significant.</source>
    <translation>Die beiden Hauptachsen in regelmäßigen Abständen, fett, wo sie signifikant sind.</translation></message>
<message><source>The typical sigma is {sigma:.2g} mm/yr at a speed of {speed:.2g} mm/yr, which looks wrong by a factor of 1000. Check that sigmas and velocities have the same unit.</source>
    <translation>Die typische Standardabweichung beträgt {sigma:.2g} mm/a bei einer Geschwindigkeit von {speed:.2g} mm/a, was um den Faktor 1000 falsch erscheint. Prüfen Sie, ob beide dieselbe Einheit haben.</translation></message>
<message><source>The typical speed is only {speed:.2g} mm/yr, which looks too small by a factor of 1000. If the velocities are in m/yr, set the units to m/yr.</source>
    <translation>Die typische Geschwindigkeit beträgt nur {speed:.2g} mm/a, was um den Faktor 1000 zu klein erscheint. Wenn die Geschwindigkeiten in m/a vorliegen, stellen Sie die Einheit auf m/a.</translation></message>
<message><source>The typical speed is {speed:.0f} mm/yr, which for ground motion looks too large by a factor of 1000. If the velocities are in mm/yr, set the units to mm/yr.</source>
    <translation>Die typische Geschwindigkeit beträgt {speed:.0f} mm/a, was für Bodenbewegungen um den Faktor 1000 zu groß erscheint. Wenn die Geschwindigkeiten in mm/a vorliegen, stellen Sie die Einheit auf mm/a.</translation></message>
<message><source>The unit of the heights is not known. One unit was taken as {metres:.7g} m.</source>
    <translation>Die Einheit der Höhen ist unbekannt. Eine Einheit wurde als {metres:.7g} m angenommen.</translation></message>
<message><source>The unit of the line-of-sight velocities and their sigmas. A product states it in its metadata or its field's name, or is known by its files.</source>
    <translation>Die Einheit der Sichtliniengeschwindigkeiten und ihrer Sigmas. Ein Produkt nennt sie in seinen Metadaten oder im Feldnamen oder wird an seinen Dateien erkannt.</translation></message>
<message><source>The unit of the stations' velocities and sigmas. Results are always in mm/yr.</source>
    <translation>Die Einheit der Geschwindigkeiten und Standardabweichungen der Stationen. Ergebnisse sind immer in mm/a.</translation></message>
<message><source>The velocities in mm/yr. White is not determined.</source>
    <translation>Die Geschwindigkeiten in mm/a. Weiß ist nicht bestimmt.</translation></message>
<message><source>The velocity towards true east.</source>
    <translation>Die Geschwindigkeit nach geographisch Ost.</translation></message>
<message><source>The velocity towards true north.</source>
    <translation>Die Geschwindigkeit nach geographisch Nord.</translation></message>
<message><source>The weights of '{name}'</source>
    <translation>Die Gewichte von '{name}'</translation></message>
<message><source>The width of a cell in the units of the output's CRS, so in degrees for a geographic one. Empty: chosen from the data and logged.</source>
    <translation>Die Breite einer Zelle in den Einheiten des Ausgabe-KBS, bei einem geographischen also in Grad. Leer: wird aus den Daten gewählt und protokolliert.</translation></message>
<message><source>The worker {worker} cannot read the DEM: {cause} It needs GDAL, and the file under the same path.</source>
    <translation>Der Worker {worker} kann das DGM nicht lesen: {cause} Er braucht GDAL und die Datei unter demselben Pfad.</translation></message>
<message><source>The worker {worker} finds other heights or places in the DEM. Give it the same files, and the same grids for PROJ.</source>
    <translation>Der Worker {worker} findet im DGM andere Höhen oder Orte. Geben Sie ihm dieselben Dateien und dieselben Gitter für PROJ.</translation></message>
<message><source>The worker {worker} has GeoSpline {theirs}, and this is {ours}. Install the same version there, and restart it.</source>
    <translation>Der Worker {worker} hat GeoSpline {theirs}, und dies ist {ours}. Installieren Sie dort dieselbe Version, und starten Sie ihn neu.</translation></message>
<message><source>The worker {worker} has another numpy or scipy. The tolerance holds, but the bytes may differ from those of a run on this machine.</source>
    <translation>Der Worker {worker} hat ein anderes numpy oder scipy. Die Toleranz gilt, aber die Bytes können von denen eines Laufs auf diesem Rechner abweichen.</translation></message>
<message><source>The zero is to lie on stable ground, but none is given. Give polygons.</source>
    <translation>Der Nullpunkt soll auf stabilem Gelände liegen, aber es ist keines angegeben. Geben Sie Polygone an.</translation></message>
<message><source>The zones with their own fields, area_km2, the mean tensor in fields named as the bands of 'Strain rate', and moment_rate in N m/yr.</source>
    <translation>Die Zonen mit ihren eigenen Feldern, area_km2, dem mittleren Tensor in Feldern, die wie die Kanäle von 'Dehnungsrate' heißen, und moment_rate in N m/a.</translation></message>
<message><source>The {count} stations with an up velocity do not span an area, so there is no vertical field.</source>
    <translation>Die {count} Stationen mit Vertikalgeschwindigkeit spannen keine Fläche auf, daher gibt es kein vertikales Feld.</translation></message>
<message><source>There are too few passpoints to test any of them.</source>
    <translation>Es gibt zu wenige Passpunkte, um einen davon zu testen.</translation></message>
<message><source>There are too few points to withhold one, so the sigmas have no value.</source>
    <translation>Es sind zu wenige Punkte, um einen zurückzuhalten; die Standardabweichungen haben daher keinen Wert.</translation></message>
<message><source>There are {count} constraints. The directional spline takes {solved}, or {decomposed} with cross-validation or condition numbers. Use fewer points.</source>
    <translation>Es gibt {count} Bedingungen. Der Richtungsspline verarbeitet {solved}, mit Kreuzvalidierung oder Konditionszahlen {decomposed}. Verwenden Sie weniger Punkte.</translation></message>
<message><source>There are {count} tracks, and the limit is {most}. Map each region on its own.</source>
    <translation>Es gibt {count} Tracks, die Grenze ist {most}. Berechnen Sie jede Region für sich.</translation></message>
<message><source>There are {faults:,} fault traces among {sites:,} sites, and the limits are {most_faults:,} and {most_sites:,}. Select the main faults, or fewer stations.</source>
    <translation>Zwischen {sites:,} Standorten liegen {faults:,} Verwerfungslinien; die Grenzen sind {most_sites:,} und {most_faults:,}. Wählen Sie die Hauptverwerfungen oder weniger Stationen aus.</translation></message>
<message><source>There are {found} numbers, but a matrix of {rows} rows needs {expected} here. Write a square matrix or one of its triangles, without gaps.</source>
    <translation>Hier stehen {found} Zahlen, aber eine Matrix mit {rows} Zeilen braucht hier {expected}. Schreiben Sie eine quadratische Matrix oder eines ihrer Dreiecke, ohne Lücken.</translation></message>
<message><source>There are {found} values, but the table has {width} columns. Put quotes around a value that holds the separator, and write NaN for a missing one.</source>
    <translation>Hier stehen {found} Werte, aber die Tabelle hat {width} Spalten. Setzen Sie einen Wert, der das Trennzeichen enthält, in Anführungszeichen, und schreiben Sie NaN für einen fehlenden.</translation></message>
<message><source>There is no folder '{path}'. Check the path.</source>
    <translation>Es gibt keinen Ordner '{path}'. Prüfen Sie den Pfad.</translation></message>
<message><source>There is no line-of-sight data. Give a folder of tracks, or track layers.</source>
    <translation>Es gibt keine Daten in Blickrichtung. Geben Sie einen Ordner mit Tracks oder Track-Layer an.</translation></message>
<message><source>There is no line-of-sight data. Give at least one track.</source>
    <translation>Es gibt keine Daten in Blickrichtung. Geben Sie mindestens einen Track an.</translation></message>
<message><source>There is no transformation from {source} to {target}. Choose another CRS.</source>
    <translation>Es gibt keine Transformation von {source} nach {target}. Wählen Sie ein anderes KBS.</translation></message>
<message><source>There is not enough memory. Use a smaller extent or larger cells.</source>
    <translation>Der Arbeitsspeicher reicht nicht aus. Wählen Sie eine kleinere Ausdehnung oder größere Zellen.</translation></message>
<message><source>These are the {most} passpoints with the largest leave-one-out errors. The residual layer holds all {count}.</source>
    <translation>Dies sind die {most} Passpunkte mit den größten Kreuzvalidierungsfehlern. Der Layer der Restklaffungen enthält alle {count}.</translation></message>
<message><source>These covariances were not computed. Ask for them in the settings.</source>
    <translation>Diese Kovarianzen wurden nicht berechnet. Fordern Sie sie in den Einstellungen an.</translation></message>
<message><source>These folders hold no velocity raster: {names}.</source>
    <translation>Diese Ordner enthalten kein Geschwindigkeitsraster: {names}.</translation></message>
<message><source>These passpoints have a weight that is negative or missing: {names}. Give each a weight of 0 or more.</source>
    <translation>Bei diesen Passpunkten ist das Gewicht negativ oder fehlt: {names}. Geben Sie jedem ein Gewicht von mindestens 0.</translation></message>
<message><source>These passpoints have no source position: {names}. Remove them.</source>
    <translation>Diese Passpunkte haben keine Ausgangslage: {names}. Entfernen Sie sie.</translation></message>
<message><source>These polygons change most:</source>
    <translation>Diese Polygone ändern sich am meisten:</translation></message>
<message><source>These shapes do not fit together: {shapes}. Give one value for each point.</source>
    <translation>Diese Formen passen nicht zusammen: {shapes}. Geben Sie zu jedem Punkt einen Wert an.</translation></message>
<message><source>These sites stand out, but are followed as local motion: {sites}</source>
    <translation>Diese Standorte fallen auf, werden aber als örtliche Bewegung nachgebildet: {sites}</translation></message>
<message><source>These stations match the same site in {file}: {names}. Keep one station per site.</source>
    <translation>Diese Stationen passen zum selben Standort in {file}: {names}. Behalten Sie eine Station je Standort.</translation></message>
<message><source>They fit with x and y exchanged. Change {parameter}.</source>
    <translation>Mit vertauschten Achsen passen sie. Ändern Sie {parameter}.</translation></message>
<message><source>They fit with x and y exchanged. x must be east, and y north.</source>
    <translation>Mit vertauschten Achsen passen sie. Der Rechtswert muss vor dem Hochwert stehen.</translation></message>
<message><source>They look like degrees. Assign their CRS, such as EPSG:4326.</source>
    <translation>Sie sehen nach Grad aus. Weisen Sie ihr KBS zu, etwa EPSG:4326.</translation></message>
<message><source>They look like metres. Assign the projected CRS that they are in.</source>
    <translation>Sie sehen nach Metern aus. Weisen Sie das projizierte KBS zu, in dem sie vorliegen.</translation></message>
<message><source>They may be in another CRS. Assign the right one.</source>
    <translation>Vielleicht liegen sie in einem anderen KBS vor. Weisen Sie das richtige zu.</translation></message>
<message><source>Thin DEM to Bézier patches</source>
    <translation>DGM zu Bézier-Patches ausdünnen</translation></message>
<message><source>Thin-plate spline</source>
    <translation>Dünnplattenspline</translation></message>
<message><source>Thin-plate spline: smoothing {smoothing:.10g}.</source>
    <translation>Dünnplattenspline: Glättung {smoothing:.10g}.</translation></message>
<message><source>Thinned terrain: {name}</source>
    <translation>Ausgedünntes Gelände: {name}</translation></message>
<message><source>This QGIS does not know the file's CRS, {crs}. Use a newer QGIS.</source>
    <translation>Dieses QGIS kennt das KBS der Datei nicht: {crs}. Verwenden Sie ein neueres QGIS.</translation></message>
<message><source>This format is in metres. Give 'metres_per_unit' as three positive numbers, for x, y and height: (1, 1, 1) in UTM.</source>
    <translation>Dieses Format ist in Metern. Geben Sie 'metres_per_unit' als drei positive Zahlen für x, y und Höhe an: (1, 1, 1) in UTM.</translation></message>
<message><source>This is no SINEX estimate. Correct the line.</source>
    <translation>Dies ist kein SINEX-Schätzwert. Berichtigen Sie die Zeile.</translation></message>
<message><source>This is no line of a SINEX matrix. Correct it.</source>
    <translation>Dies ist keine Zeile einer SINEX-Matrix. Berichtigen Sie sie.</translation></message>
<message><source>This is not text. Choose a text file.</source>
    <translation>Dies ist kein Text. Wählen Sie eine Textdatei.</translation></message>
<message><source>This is not the NTv2 record that belongs here. Check the file.</source>
    <translation>Das ist nicht der NTv2-Eintrag, der hierher gehört. Prüfen Sie die Datei.</translation></message>
<message><source>This is not valid JSON ({cause}). Get the file again.</source>
    <translation>Das ist kein gültiges JSON ({cause}). Beschaffen Sie die Datei erneut.</translation></message>
<message><source>This method is not linear in the values, so it cannot propagate their covariance. Use the prediction error, or another method.</source>
    <translation>Diese Methode ist in den Werten nicht linear und kann deren Kovarianz daher nicht fortpflanzen. Verwenden Sie den Prädiktionsfehler oder eine andere Methode.</translation></message>
<message><source>This method takes at most {most:,} points, but there are {count:,}. Use the multilevel B-spline.</source>
    <translation>Diese Methode verarbeitet höchstens {most:,} Punkte, es sind aber {count:,}. Verwenden Sie den Multilevel-B-Spline.</translation></message>
<message><source>This plate has its own origin rate. Leave ORIGIN_RATE empty.</source>
    <translation>Diese Platte hat ihre eigene Ursprungsrate. Lassen Sie ORIGIN_RATE leer.</translation></message>
<message><source>This plot needs matplotlib, which is missing: {plot}</source>
    <translation>Diese Abbildung benötigt matplotlib, das fehlt: {plot}</translation></message>
<message><source>This spacing gives {count:,} symbols, and the limit is {most:,}. Widen the spacing.</source>
    <translation>Dieser Abstand ergibt {count:,} Symbole, die Grenze liegt bei {most:,}. Vergrößern Sie den Abstand.</translation></message>
<message><source>Three numbers: a translation along X, Y and Z that is removed with the rotation, from east and north only.</source>
    <translation>Drei Zahlen: eine Translation entlang X, Y und Z, die mit der Rotation abgezogen wird, nur von Ost und Nord.</translation></message>
<message><source>Three sites are fitted exactly and none can be withheld, so their prediction and leave-one-out errors are unknown. Propagated measurement noise still works.</source>
    <translation>Drei Standorte werden exakt angepasst und keiner lässt sich auslassen, daher sind ihre Prädiktions- und Kreuzvalidierungsfehler unbekannt. Das Messrauschen lässt sich trotzdem fortpflanzen.</translation></message>
<message><source>Tiles</source>
    <translation>Kacheln</translation></message>
<message><source>Tiles need a DEM with a CRS on the Earth. Assign one to the layer.</source>
    <translation>Kacheln brauchen ein DGM mit einem KBS auf der Erde. Weisen Sie dem Layer eines zu.</translation></message>
<message><source>Tilt, east</source>
    <translation>Neigung, Ost</translation></message>
<message><source>Tilt, north</source>
    <translation>Neigung, Nord</translation></message>
<message><source>Time span</source>
    <translation>Zeitspanne</translation></message>
<message><source>Tolerance</source>
    <translation>Toleranz</translation></message>
<message><source>Tolerance used</source>
    <translation>Verwendete Toleranz</translation></message>
<message><source>Tolerance {tolerance:g}, chosen for heights from {lowest:g} to {highest:g} and for their roughness.</source>
    <translation>Toleranz {tolerance:g}, gewählt für Höhen von {lowest:g} bis {highest:g} und für deren Rauheit.</translation></message>
<message><source>Tolerance {tolerance:g}, chosen from a sample of the DEM.</source>
    <translation>Toleranz {tolerance:g}, gewählt nach einer Stichprobe des DGM.</translation></message>
<message><source>Too few constraints: there are {count}, and a spline of order {order} needs at least {needed}. Add points.</source>
    <translation>Zu wenige Bedingungen: Es sind {count}, und ein Spline der Ordnung {order} braucht mindestens {needed}. Fügen Sie Punkte hinzu.</translation></message>
<message><source>Too few stations and overlaps check these tracks, so their correlated errors cannot be told from motion. They are taken to be no larger than the tracks' sigma or, without one, their pixel noise. If they are larger, the result's sigmas are too small.</source>
    <translation>Zu wenige Stationen und Überlappungen kontrollieren diese Tracks, daher sind ihre korrelierten Fehler nicht von Bewegung zu trennen. Sie werden höchstens so groß angenommen wie die Standardabweichung der Tracks oder, wenn diese fehlt, wie ihr Pixelrauschen. Sind sie größer, sind die Standardabweichungen des Ergebnisses zu klein.</translation></message>
<message><source>Topology can be kept for {most:,} vertices, and there are more. Correct the area in parts, or switch off KEEP_TOPOLOGY and KEEP_RIGHT_ANGLES.</source>
    <translation>Die Topologie lässt sich für {most:,} Stützpunkte erhalten, und es sind mehr. Korrigieren Sie das Gebiet in Teilen, oder schalten Sie KEEP_TOPOLOGY und KEEP_RIGHT_ANGLES aus.</translation></message>
<message><source>Total filtering: exponential weights</source>
    <translation>Totale Filterung: exponentielle Gewichte</translation></message>
<message><source>Total filtering: inverse distance</source>
    <translation>Totale Filterung: inverse Distanzen</translation></message>
<message><source>Total filtering: mean</source>
    <translation>Totale Filterung: Mittelwert</translation></message>
<message><source>Towards the satellite</source>
    <translation>Zum Satelliten hin</translation></message>
<message><source>Traces in any CRS. Their slip is estimated: the horizontal velocity may step across a creeping trace, and strain gathers along a locked one.</source>
    <translation>Linien in einem beliebigen KBS. Ihr Versatz wird geschätzt: An einer kriechenden Verwerfung darf die horizontale Geschwindigkeit springen, an einer blockierten sammelt sich die Dehnung.</translation></message>
<message><source>Track</source>
    <translation>Track</translation></message>
<message><source>Track layers</source>
    <translation>Track-Layer</translation></message>
<message><source>Track {name}</source>
    <translation>Track {name}</translation></message>
<message><source>Track {name} differs from the stations by {value:.2f} mm/yr on average, so they do not share its zero. Bring them into its frame, or let them set the zero.</source>
    <translation>Track {name} weicht im Mittel um {value:.2f} mm/a von den Stationen ab; sie haben also einen anderen Nullpunkt. Bringen Sie sie in seinen Bezugsrahmen oder lassen Sie sie den Nullpunkt festlegen.</translation></message>
<message><source>Track {name} has a heading of {value:.3g}, which looks like radians. Give it in degrees, clockwise from north. If it is in degrees, add 360.</source>
    <translation>Track {name} hat die Flugrichtung {value:.3g}, was nach Bogenmaß aussieht. Geben Sie sie in Grad im Uhrzeigersinn ab Nord an. Sind es Grad, addieren Sie 360.</translation></message>
<message><source>Track {name} has an incidence of {value:.3g}. Give it in degrees from the vertical, between 5 and 85.</source>
    <translation>Track {name} hat einen Einfallswinkel von {value:.3g}. Geben Sie ihn in Grad ab dem Lot an, zwischen 5 und 85.</translation></message>
<message><source>Track {name} has both look components and angles. Give one kind.</source>
    <translation>Track {name} hat sowohl Komponenten des Blickvektors als auch Winkel. Geben Sie nur eine Art an.</translation></message>
<message><source>Track {name} has no CRS, so its place on the Earth is unknown. Assign one.</source>
    <translation>Track {name} hat kein KBS, daher ist seine Lage auf der Erde unbekannt. Weisen Sie eines zu.</translation></message>
<message><source>Track {name} has no complete look vector. Under the advanced parameters, give HEADING and INCIDENCE, or LOOK_EAST, LOOK_NORTH and LOOK_UP.</source>
    <translation>Track {name} hat keinen vollständigen Blickvektor. Geben Sie in den fortgeschrittenen Parametern HEADING und INCIDENCE oder LOOK_EAST, LOOK_NORTH und LOOK_UP an.</translation></message>
<message><source>Track {name} has no positive sigma, so its pixels weigh alike.</source>
    <translation>Track {name} hat keine positive Standardabweichung, daher haben seine Pixel gleiches Gewicht.</translation></message>
<message><source>Track {name} has {count} pixels with a velocity and a look vector, and needs at least {needed}. Check its mask, its nodata value and that its rasters overlap.</source>
    <translation>Track {name} hat {count} Pixel mit Geschwindigkeit und Blickvektor und braucht mindestens {needed}. Prüfen Sie seine Maske, seinen Leerwert und ob sich seine Raster überlappen.</translation></message>
<message><source>Track {name} heads east or west, as a satellite does only near a pole. If its angle is the azimuth of ISCE or MintPy, give 90 minus that as the heading.</source>
    <translation>Track {name} fliegt nach Osten oder Westen, was ein Satellit nur in Polnähe tut. Ist der Winkel das Azimut von ISCE oder MintPy, geben Sie 90 minus diesen Wert als Flugrichtung an.</translation></message>
<message><source>Track {name} is a table without the columns longitude and latitude. Make points of it with 'Create points layer from table'.</source>
    <translation>Track {name} ist eine Tabelle ohne die Spalten longitude und latitude. Machen Sie mit 'Punktlayer aus Tabelle erzeugen' Punkte daraus.</translation></message>
<message><source>Track {name} is given twice. Remove one of the two.</source>
    <translation>Track {name} ist doppelt angegeben. Entfernen Sie einen der beiden.</translation></message>
<message><source>Track {name} is not on the Earth in its CRS. Check the CRS.</source>
    <translation>Track {name} liegt in seinem KBS nicht auf der Erde. Prüfen Sie das KBS.</translation></message>
<message><source>Track {name} is read in averages of {side} by {side} pixels. For finer detail, clip it to a smaller area.</source>
    <translation>Track {name} wird in Mitteln von {side} mal {side} Pixeln gelesen. Schneiden Sie ihn für feinere Details auf ein kleineres Gebiet zu.</translation></message>
<message><source>Track {name} runs against the stations (correlation {value:.2f} at {count} of them). Check the sign convention and the look vector, or the result is wrong.</source>
    <translation>Track {name} verläuft entgegengesetzt zu den Stationen (Korrelation {value:.2f} an {count} davon). Prüfen Sie Vorzeichenkonvention und Blickvektor, sonst ist das Ergebnis falsch.</translation></message>
<message><source>Track {name} states a unit that is no known velocity. Convert it, or if the label is wrong, choose its unit as LOS_UNITS.</source>
    <translation>Track {name} nennt eine Einheit, die keine bekannte Geschwindigkeit ist. Rechnen Sie ihn um, oder wählen Sie seine Einheit unter LOS_UNITS, falls die Angabe falsch ist.</translation></message>
<message><source>Track {name} varies {ratio:.3g} times as much as the stations do along its line of sight. Check the units of both, or the result is wrong.</source>
    <translation>Track {name} variiert {ratio:.3g}-mal so stark wie die Stationen entlang seiner Blickrichtung. Prüfen Sie die Einheiten beider, sonst ist das Ergebnis falsch.</translation></message>
<message><source>Track {name} was read in {unit}, but its label or its size suggests another unit. Check the unit of the tracks.</source>
    <translation>Track {name} wurde in {unit} gelesen, aber seine Beschriftung oder seine Größe deutet auf eine andere Einheit. Prüfen Sie die Einheit der Tracks.</translation></message>
<message><source>Track {name}: by its product, one unit is {factor:.6g} mm/yr.</source>
    <translation>Track {name}: Laut Produkt ist eine Einheit {factor:.6g} mm/a.</translation></message>
<message><source>Track {name}: its velocity field was not recognised. Name it as LOS_VELOCITY.</source>
    <translation>Track {name}: Sein Geschwindigkeitsfeld wurde nicht erkannt. Geben Sie es als LOS_VELOCITY an.</translation></message>
<message><source>Track {name}: offset {offset:.2f} ± {sigma:.2f} mm/yr, noise of a pixel {pixel:.2f} mm/yr, correlated noise {correlated:.2f} mm/yr.</source>
    <translation>Track {name}: Versatz {offset:.2f} ± {sigma:.2f} mm/a, Rauschen eines Pixels {pixel:.2f} mm/a, korreliertes Rauschen {correlated:.2f} mm/a.</translation></message>
<message><source>Track {name}: the mask removes {count} pixels.</source>
    <translation>Track {name}: Die Maske entfernt {count} Pixel.</translation></message>
<message><source>Track {name}: tilt {east} eastwards and {north} northwards, in mm/yr per 100 km.</source>
    <translation>Track {name}: Neigung {east} nach Osten und {north} nach Norden, in mm/a je 100 km.</translation></message>
<message><source>Track {name}: {count} pixels are exactly 0, and are taken to have no value.</source>
    <translation>Track {name}: {count} Pixel sind genau 0 und gelten als leer.</translation></message>
<message><source>Track {name}: {count} pixels have no look vector and are left out.</source>
    <translation>Track {name}: {count} Pixel haben keinen Blickvektor und werden weggelassen.</translation></message>
<message><source>Track {name}: {count} pixels have no velocity or position, and are left out.</source>
    <translation>Track {name}: {count} Pixel haben keine Geschwindigkeit oder Lage und werden ausgelassen.</translation></message>
<message><source>Track {name}: {count} pixels repeat others, and count once.</source>
    <translation>Track {name}: {count} Pixel wiederholen andere und zählen einmal.</translation></message>
<message><source>Track {name}: {parts}.</source>
    <translation>Track {name}: {parts}.</translation></message>
<message><source>Track {name}: {part} is '{entry}', which is no number and none of its fields, bands or files. Check the spelling, and separate entries by semicolons.</source>
    <translation>Track {name}: {part} ist '{entry}', also weder eine Zahl noch eines seiner Felder, Kanäle oder Dateien. Prüfen Sie die Schreibweise und trennen Sie Einträge durch Semikolons.</translation></message>
<message><source>Track {track}: {names} could each be {part}. Name the right one in that parameter.</source>
    <translation>Track {track}: {names} kommen jeweils als {part} in Frage. Geben Sie das Richtige in diesem Parameter an.</translation></message>
<message><source>Tracks</source>
    <translation>Tracks</translation></message>
<message><source>Transformation</source>
    <translation>Transformation</translation></message>
<message><source>Transforms a layer to fit passpoints, and spreads the residuals so that each passpoint lands on its target. Attributes, parts, curves, Z and M are kept, what touched before touches afterwards, and a drawing keeps its texts and colours. If the passpoints have heights, Z is corrected too. The log begins with the error to expect.

Example: choose the parcels of an old cadastre as the layer, and its boundary stones, with their new coordinates in target_x and target_y, as the passpoints.</source>
    <translation>Transformiert einen Layer auf Passpunkte und verteilt die Restklaffungen so, dass jeder Passpunkt auf seinem Ziel landet. Attribute, Teile, Bögen, Z und M bleiben erhalten, was sich vorher berührte, berührt sich auch danach, und eine Zeichnung behält ihre Texte und Farben. Haben die Passpunkte Höhen, wird auch Z korrigiert. Das Protokoll beginnt mit dem zu erwartenden Fehler.

Beispiel: Wählen Sie die Flurstücke eines alten Katasters als Layer und seine Grenzsteine, mit ihren neuen Koordinaten in target_x und target_y, als Passpunkte.</translation></message>
<message><source>Translation (shift)</source>
    <translation>Translation (Verschiebung)</translation></message>
<message><source>Triangles</source>
    <translation>Dreiecke</translation></message>
<message><source>Triangles are always interpolated linearly.</source>
    <translation>In Dreiecken wird immer linear interpoliert.</translation></message>
<message><source>Triangles between {count} points. Left out for a sigma of over {factor} times the median: {left}. Outside their hull, slopes mean nothing.</source>
    <translation>Dreiecke zwischen {count} Punkten. Wegen eines Sigmas über dem {factor}-Fachen des Medians ausgelassen: {left}. Außerhalb ihrer Hülle sind Steigungen ohne Bedeutung.</translation></message>
<message><source>Triangles for PROJ's tinshift, which meet every passpoint and need no CRS.</source>
    <translation>Dreiecke für tinshift von PROJ, die jeden Passpunkt treffen und kein KBS brauchen.</translation></message>
<message><source>Triangles of the finest level</source>
    <translation>Dreiecke der feinsten Stufe</translation></message>
<message><source>True motion</source>
    <translation>Wahre Bewegung</translation></message>
<message><source>Trusted stations</source>
    <translation>Verlässliche Stationen</translation></message>
<message><source>Try 3 for noisy images of smooth motion, and 0.3 for sharp images of intricate motion.</source>
    <translation>Versuchen Sie 3 für verrauschte Bilder glatter Bewegung und 0,3 für scharfe Bilder kleinteiliger Bewegung.</translation></message>
<message><source>Turns a .patches file back into a Float32 raster. On the original grid, every cell keeps the error bound of the thinning, and the voids are the same. At another cell size the smooth surface is evaluated at the new cell centres. Slope and aspect come from the surface's own derivatives.

Example: choose the file, set the extent to one valley and the cell size to 5, and tick the slope. Only the tiles of that valley are read.</source>
    <translation>Macht aus einer .patches-Datei wieder ein Float32-Raster. Auf dem ursprünglichen Gitter hält jede Zelle die Fehlerschranke der Ausdünnung ein, und die Datenlücken sind dieselben. Bei anderer Zellgröße wird die glatte Fläche in den neuen Zellmitten ausgewertet. Neigung und Exposition stammen aus den Ableitungen der Fläche.

Beispiel: Wählen Sie die Datei, setzen Sie die Ausdehnung auf ein Tal und die Zellgröße auf 5, und kreuzen Sie die Neigung an. Nur die Kacheln dieses Tals werden gelesen.</translation></message>
<message><source>Turns a DEM or a mosaic of any size into quantized-mesh tiles, which viewers such as CesiumJS stream. The finest tiles are within the tolerance of every cell, and the log gives the bound of each coarser level. A run that was stopped goes on from its finished tiles if you start it again with the same settings.

Example: tile a 30 m DEM with a tolerance of 5, put the folder on a web server, and give the viewer its address.</source>
    <translation>Wandelt ein DGM oder ein Mosaik beliebiger Größe in Quantized-Mesh-Kacheln um, die Betrachter wie CesiumJS nachladen. Die feinsten Kacheln halten an jeder Zelle die Toleranz ein, und das Protokoll nennt die Schranke jeder gröberen Stufe. Ein abgebrochener Lauf setzt bei seinen fertigen Kacheln fort, wenn Sie ihn mit denselben Einstellungen erneut starten.

Beispiel: Kacheln Sie ein 30-m-DGM mit der Toleranz 5, legen Sie den Ordner auf einen Webserver, und nennen Sie dem Betrachter seine Adresse.</translation></message>
<message><source>Turns a thinned DEM into triangles: large ones on smooth ground, small ones where it is rough. At every cell centre the mesh is within the tolerance of the patches. It has no cracks, and voids are holes.
The error against the original DEM is at most that of the patches plus that of the mesh. The log states this sum.
Example: patches thinned to 2 m and a mesh tolerance of 3 m give a mesh within 5 m of the DEM. Save it as .ply to see it in QGIS, or as .glb for a 3D viewer.</source>
    <translation>Vermascht ein ausgedünntes DGM zu Dreiecken: große in glattem, kleine in bewegtem Gelände. In jeder Zellmitte weicht das Netz höchstens um die Toleranz von den Patches ab. Es hat keine Risse, und Datenlücken werden zu Löchern.
Der Fehler gegenüber dem ursprünglichen DGM ist höchstens der Fehler der Patches plus der des Netzes. Das Protokoll nennt diese Summe.
Beispiel: Auf 2 m ausgedünnte Patches und eine Netztoleranz von 3 m ergeben ein Netz, das höchstens 5 m vom DGM abweicht. Speichern Sie es als .ply, um es in QGIS zu sehen, oder als .glb für einen 3D-Betrachter.</translation></message>
<message><source>UP_SETTINGS: '{item}' cannot be read. Write NAME=number with spaces between, as in LENGTH=50000 SIGNAL=2. The names are {names}.</source>
    <translation>UP_SETTINGS: '{item}' ist nicht lesbar. Schreiben Sie NAME=Zahl, durch Leerzeichen getrennt, etwa LENGTH=50000 SIGNAL=2. Die Namen sind {names}.</translation></message>
<message><source>UP_SETTINGS: the method has no setting {names}, which is ignored.</source>
    <translation>UP_SETTINGS: Die Methode hat keine Einstellung {names}; sie wird ignoriert.</translation></message>
<message><source>US survey feet</source>
    <translation>US-Vermessungsfuß</translation></message>
<message><source>Unit</source>
    <translation>Einheit</translation></message>
<message><source>Unit of the angle fields</source>
    <translation>Einheit der Winkelfelder</translation></message>
<message><source>Unit of the heights</source>
    <translation>Einheit der Höhen</translation></message>
<message><source>Unit of the time span</source>
    <translation>Einheit der Zeitspanne</translation></message>
<message><source>Unit of the tracks</source>
    <translation>Einheit der Tracks</translation></message>
<message><source>Unit of the velocities</source>
    <translation>Einheit der Geschwindigkeiten</translation></message>
<message><source>Units in the file</source>
    <translation>Einheit in der Datei</translation></message>
<message><source>Up</source>
    <translation>Vertikal</translation></message>
<message><source>Up (mm/yr)</source>
    <translation>Vertikal (mm/a)</translation></message>
<message><source>Up has its own settings. As UP_SETTINGS: {settings}</source>
    <translation>Die Vertikale hat eigene Einstellungen. Als UP_SETTINGS: {settings}</translation></message>
<message><source>Up is determined somewhere (1 or 0)</source>
    <translation>Die Vertikale ist irgendwo bestimmt (1 oder 0)</translation></message>
<message><source>Up sigma</source>
    <translation>Standardabweichung vertikal</translation></message>
<message><source>Up velocity</source>
    <translation>Vertikalgeschwindigkeit</translation></message>
<message><source>Up, in m and mm/yr:</source>
    <translation>Vertikal, in m und mm/a:</translation></message>
<message><source>Used with heading and incidence. Sentinel-1 looks to the right.</source>
    <translation>Gilt für Flugrichtung und Einfallswinkel. Sentinel-1 blickt nach rechts.</translation></message>
<message><source>Valid cells left out of the mesh: {count}. They stand alone or in lines one cell wide between voids, where no triangle fits.</source>
    <translation>Gültige Zellen, die im Netz fehlen: {count}. Sie liegen einzeln oder in einzelligen Streifen zwischen Datenlücken, wo kein Dreieck Platz hat.</translation></message>
<message><source>Value</source>
    <translation>Wert</translation></message>
<message><source>Values stand at the cells' centres.</source>
    <translation>Die Werte gelten für die Zellmitten.</translation></message>
<message><source>Vector layers, or files: a GeoPackage or a drawing stands for all that it holds. A table without geometries is copied.</source>
    <translation>Vektorlayer oder Dateien: Ein GeoPackage oder eine Zeichnung steht für den ganzen Inhalt. Eine Tabelle ohne Geometrien wird kopiert.</translation></message>
<message><source>Velocities are per this unit.</source>
    <translation>Geschwindigkeiten beziehen sich auf diese Einheit.</translation></message>
<message><source>Velocities relative to the plate</source>
    <translation>Geschwindigkeiten relativ zur Platte</translation></message>
<message><source>Velocity and strain</source>
    <translation>Geschwindigkeit und Dehnung</translation></message>
<message><source>Velocity arrows</source>
    <translation>Geschwindigkeitspfeile</translation></message>
<message><source>Velocity field</source>
    <translation>Geschwindigkeitsfeld</translation></message>
<message><source>Velocity field from InSAR</source>
    <translation>Geschwindigkeitsfeld aus InSAR</translation></message>
<message><source>Velocity file</source>
    <translation>Geschwindigkeitsdatei</translation></message>
<message><source>Velocity grid for PROJ</source>
    <translation>Geschwindigkeitsgitter für PROJ</translation></message>
<message><source>Velocity profile</source>
    <translation>Geschwindigkeitsprofil</translation></message>
<message><source>Velocity rasters, point layers, EGMS tables or MintPy's velocity.h5, one for each track, instead of the folder or besides it. Look vectors, sigmas and masks are found in files beside a raster, in its other bands, or in a layer's fields.</source>
    <translation>Geschwindigkeitsraster, Punktlayer, EGMS-Tabellen oder die velocity.h5 von MintPy, je eines pro Track, statt des Ordners oder zusätzlich. Blickvektoren, Sigmas und Masken werden in Dateien neben einem Raster, in seinen weiteren Kanälen oder in den Feldern eines Layers gesucht.</translation></message>
<message><source>Velocity: 1 mm/yr is {length:g} km</source>
    <translation>Geschwindigkeit: 1 mm/a entspricht {length:g} km</translation></message>
<message><source>Vertical CRS</source>
    <translation>Höhenbezugssystem</translation></message>
<message><source>Vertices</source>
    <translation>Knoten</translation></message>
<message><source>Vertices added</source>
    <translation>Hinzugefügte Stützpunkte</translation></message>
<message><source>Vertices outside the grid get the shift of the nearest border, and their features are named. Otherwise they end the run.</source>
    <translation>Stützpunkte außerhalb des Gitters erhalten die Verschiebung des nächsten Randes, und ihre Objekte werden genannt. Andernfalls bricht der Lauf ab.</translation></message>
<message><source>Vertices that were put into an edge on which they lay</source>
    <translation>Stützpunkte, die in eine Kante eingefügt wurden, auf der sie lagen</translation></message>
<message><source>Vertices whose right angle or straight run could not be kept</source>
    <translation>Stützpunkte, deren rechter Winkel oder Gerade sich nicht erhalten ließ</translation></message>
<message><source>Vertices written</source>
    <translation>Geschriebene Stützpunkte</translation></message>
<message><source>Voids</source>
    <translation>Zellen ohne Daten</translation></message>
<message><source>Warps a raster with the correction of 'Correct vector layer', so that a point and the pixel under it stay together. Band types, palettes and nodata are kept.

For a scan without georeferencing, the source of a passpoint is its pixel as QGIS and the Georeferencer show it: x to the right, y negative downwards. Rows counted down from the top or up from the bottom are recognised.

Example: read old_map.jpg.points with 'Import passpoints', then choose that layer as the passpoints and old_map.jpg as the raster.</source>
    <translation>Entzerrt ein Raster mit der Korrektur von 'Vektorlayer korrigieren', sodass ein Punkt und das Pixel darunter beisammen bleiben. Kanaltypen, Paletten und Leerwerte bleiben erhalten.

Bei einem Scan ohne Georeferenzierung ist die Ausgangslage eines Passpunkts sein Pixel, wie QGIS und die Georeferenzierung es zeigen: x nach rechts, y negativ nach unten. Von oben oder von unten gezählte Zeilen werden erkannt.

Beispiel: Lesen Sie alte_karte.jpg.points mit 'Passpunkte importieren', und wählen Sie dann diesen Layer als Passpunkte und alte_karte.jpg als Raster.</translation></message>
<message><source>Wavefront OBJ (*.obj)</source>
    <translation>Wavefront OBJ (*.obj)</translation></message>
<message><source>Weight</source>
    <translation>Gewicht</translation></message>
<message><source>Weight, east and north</source>
    <translation>Gewicht, Ost und Nord</translation></message>
<message><source>Weight, up</source>
    <translation>Gewicht, vertikal</translation></message>
<message><source>What is estimated and removed from each track. Automatic is a plane, which is held nearly level if there are fewer than three stations, and none if the tracks keep their own zero.</source>
    <translation>Was für jeden Track geschätzt und abgezogen wird. Automatisch ist eine Ebene, die bei weniger als drei Stationen nahezu waagerecht gehalten wird, und keine, wenn die Tracks ihren Nullpunkt behalten.</translation></message>
<message><source>What the data determine, each track's ramp and noise, and maps.</source>
    <translation>Was die Daten bestimmen, Rampe und Rauschen jedes Tracks sowie Karten.</translation></message>
<message><source>Where points go without a layer. A weak gradient ruins the exact spline.</source>
    <translation>Wo die Punkte ohne Layer liegen. Ein schwacher Gradient verdirbt den exakten Spline.</translation></message>
<message><source>Where the error lies</source>
    <translation>Wo der Fehler liegt</translation></message>
<message><source>Where the error lies, the patches, the size saved, and the peaks.</source>
    <translation>Wo der Fehler liegt, die Patches, der gesparte Speicherplatz und die Gipfel.</translation></message>
<message><source>Where there is no up velocity, PROJ_GRID has 0 and leaves heights as they are.</source>
    <translation>Wo es keine Vertikalgeschwindigkeit gibt, enthält PROJ_GRID 0 und lässt die Höhen unverändert.</translation></message>
<message><source>Where this field is true or not 0, the automatic method follows the station even if it stands alone, and no method flags it as an outlier.</source>
    <translation>Wo dieses Feld wahr oder nicht 0 ist, folgt die automatische Methode der Station, auch wenn sie allein abweicht, und keine Methode markiert sie als Ausreißer.</translation></message>
<message><source>Where to predict, in any CRS.</source>
    <translation>Wo prädiziert wird, in beliebigem KBS.</translation></message>
<message><source>Width of the swath (km)</source>
    <translation>Breite des Streifens (km)</translation></message>
<message><source>With a tolerance of {tolerance:g} the mesh would have more than {millions:g} million triangles, which is the limit. Raise the tolerance, or set a largest number of triangles.</source>
    <translation>Mit der Toleranz {tolerance:g} hätte das Netz mehr als {millions:g} Millionen Dreiecke, und das ist die Grenze. Erhöhen Sie die Toleranz, oder legen Sie eine Höchstzahl der Dreiecke fest.</translation></message>
<message><source>With fewer than five stable sites, none can be told to stray.</source>
    <translation>Bei weniger als fünf stabilen Standorten lässt sich keiner als abweichend erkennen.</translation></message>
<message><source>With fewer than three stations a track's ramp can hardly be told from motion, so the ramps and the broadest features of the field are poorly determined.</source>
    <translation>Mit weniger als drei Stationen ist die Rampe eines Tracks kaum von Bewegung zu trennen, daher sind die Rampen und die großräumigsten Anteile des Feldes schlecht bestimmt.</translation></message>
<message><source>With fewer than three stations a track's tilt stays in the result. The sigmas allow for one as large as the track's sigma from its centre to its edge.</source>
    <translation>Mit weniger als drei Stationen bleibt die Neigung eines Tracks im Ergebnis. Die Standardabweichungen berücksichtigen eine Neigung, die von der Mitte bis zum Rand so groß ist wie die Standardabweichung des Tracks.</translation></message>
<message><source>With only {count} sites, the prediction error is itself poorly known and may be far too small.</source>
    <translation>Mit nur {count} Standorten ist der Prädiktionsfehler selbst schlecht bestimmt und kann viel zu klein sein.</translation></message>
<message><source>Withheld cells</source>
    <translation>Zurückgehaltene Zellen</translation></message>
<message><source>Withholds a random cell under each patch, fits again, and reports the errors at those cells. It doubles the time.</source>
    <translation>Hält unter jedem Patch eine zufällige Zelle zurück, passt erneut an und nennt die Fehler in diesen Zellen. Die Rechenzeit verdoppelt sich.</translation></message>
<message><source>Withholds part of the stations in turn, predicts them with every method, and ranks the methods by the mean length of the horizontal error, in mm/yr. Collocation runs with each covariance function. It takes as long as some forty fits.

Example: run it on your stations, then give the first row's method and kernel to 'Velocity field'.</source>
    <translation>Lässt reihum einen Teil der Stationen aus, prädiziert sie mit jeder Methode und ordnet die Methoden nach der mittleren Länge des horizontalen Fehlers in mm/a. Die Kollokation läuft mit jeder Kovarianzfunktion. Das dauert so lange wie etwa vierzig Anpassungen.

Beispiel: Führen Sie es mit Ihren Stationen aus und übernehmen Sie Methode und Kovarianzfunktion der ersten Zeile in 'Geschwindigkeitsfeld'.</translation></message>
<message><source>Writes a thinned DEM as a few smooth spline surfaces in an IGES file, for CAD programs. They have exactly the shape of the patches. x and y are metres from an origin that the log and the file state, and z is the height in metres. The surfaces span the voids inside the terrain.

Example: choose the file and draw the extent around a building site. Up to a million cells of rough ground fit into one file.</source>
    <translation>Schreibt ein ausgedünntes DGM als wenige glatte Spline-Flächen in eine IGES-Datei, für CAD-Programme. Sie haben genau die Form der Patches. x und y sind Meter ab einem Ursprung, den das Protokoll und die Datei nennen, und z ist die Höhe in Metern. Die Flächen überspannen die Datenlücken im Gelände.

Beispiel: Wählen Sie die Datei und ziehen Sie die Ausdehnung um ein Baugebiet. Bis zu einer Million Zellen rauen Geländes passen in eine Datei.</translation></message>
<message><source>Writes the correction of 'Correct vector layer' as a raster of shifts, and on request as an NTv2 file, a PROJ grid or a triangulation, so that colleagues get the same result with 'Apply correction grid' or with any tool that uses PROJ. Extent and cell size are in the passpoints' CRS.

A grid only approximates the correction. The log and the outputs give the error that it adds; smaller cells reduce it.

Example: choose passpoints in the old CRS, set the CRS of the targets, and name the NTv2 file old_to_new.gsb.</source>
    <translation>Schreibt die Korrektur von 'Vektorlayer korrigieren' als Verschiebungsraster und auf Wunsch als NTv2-Datei, PROJ-Gitter oder Triangulation, sodass andere mit 'Korrekturgitter anwenden' oder mit jedem Programm, das PROJ verwendet, dasselbe Ergebnis erhalten. Ausdehnung und Zellgröße gelten im KBS der Passpunkte.

Ein Gitter nähert die Korrektur nur an. Protokoll und Ausgaben nennen den zusätzlichen Fehler; kleinere Zellen verringern ihn.

Beispiel: Wählen Sie Passpunkte im alten KBS, setzen Sie das KBS der Ziele und nennen Sie die NTv2-Datei alt_nach_neu.gsb.</translation></message>
<message><source>X, Y and Z are not near the Earth's surface. Give them in metres.</source>
    <translation>X, Y und Z liegen nicht nahe der Erdoberfläche. Geben Sie sie in Metern an.</translation></message>
<message><source>Years</source>
    <translation>Jahre</translation></message>
<message><source>Zero</source>
    <translation>Datum</translation></message>
<message><source>Zero of the velocities</source>
    <translation>Nullpunkt der Geschwindigkeiten</translation></message>
<message><source>Zones</source>
    <translation>Zonen</translation></message>
<message><source>Zones computed</source>
    <translation>Berechnete Zonen</translation></message>
<message><source>a checksum does not match</source>
    <translation>eine Prüfsumme stimmt nicht</translation></message>
<message><source>a tile does not follow the format</source>
    <translation>eine Kachel entspricht nicht dem Format</translation></message>
<message><source>a tile's heights are not those that were stored</source>
    <translation>die Höhen einer Kachel sind nicht die gespeicherten</translation></message>
<message><source>among the passpoints</source>
    <translation>zwischen den Passpunkten</translation></message>
<message><source>an unnamed system</source>
    <translation>einem unbenannten System</translation></message>
<message><source>below {high:g} {unit}</source>
    <translation>unter {high:g} {unit}</translation></message>
<message><source>blunder</source>
    <translation>grober Fehler</translation></message>
<message><source>cell {x}/{y}</source>
    <translation>Zelle {x}/{y}</translation></message>
<message><source>cm/yr</source>
    <translation>cm/a</translation></message>
<message><source>column {column}: {cause}</source>
    <translation>Spalte {column}: {cause}</translation></message>
<message><source>conflict</source>
    <translation>Widerspruch</translation></message>
<message><source>control points, GCP, Georeferencer, LTOP, koo, GSI, Allmaps, MapAnalyst, ArcGIS, links, coordinate list, CSV, read</source>
    <translation>Passpunkte, GCP, Georeferenzierung, LTOP, koo, GSI, Allmaps, MapAnalyst, ArcGIS, Links, Koordinatenliste, CSV, lesen</translation></message>
<message><source>control points, GCP, Helmert, affine, adjustment, blunder, residual, Shepard</source>
    <translation>Passpunkte, GCP, Helmert, affin, Ausgleichung, grober Fehler, Restklaffung, Shepard</translation></message>
<message><source>disabled</source>
    <translation>deaktiviert</translation></message>
<message><source>displacements</source>
    <translation>Verschiebungen</translation></message>
<message><source>duplicate</source>
    <translation>Duplikat</translation></message>
<message><source>dx and dy become nodata below this quality. 0 keeps all; 0.5 removes most false matches.</source>
    <translation>Unter dieser Qualität werden dx und dy zu Leerwerten. 0 behält alles; 0,5 entfernt die meisten Fehlzuordnungen.</translation></message>
<message><source>east and north</source>
    <translation>Ost und Nord</translation></message>
<message><source>ellipsoidal heights</source>
    <translation>ellipsoidischen Höhen</translation></message>
<message><source>f = Σ w·Q / Σ w over the NW nearest passpoints, with w = ((R − s) / (R·s))². s is the distance to a passpoint and R the largest of these. Q is a polynomial through the passpoint's residual, fitted to its NQ nearest neighbours. The default method damps Q and holds it to the range of those neighbours.</source>
    <translation>f = Σ w·Q / Σ w über die NW nächsten Passpunkte, mit w = ((R − s) / (R·s))². s ist der Abstand zu einem Passpunkt und R der größte dieser Abstände. Q ist ein Polynom durch die Restklaffung des Passpunkts, angepasst an seine NQ nächsten Nachbarn. Die Standardmethode dämpft Q und hält es im Wertebereich dieser Nachbarn.</translation></message>
<message><source>fold</source>
    <translation>Faltung</translation></message>
<message><source>georeference, warp, rectify, rubber sheeting, scan, old map, control points, GCP</source>
    <translation>georeferenzieren, entzerren, einpassen, Rubbersheeting, Scan, Altkarte, Passpunkte, GCP</translation></message>
<message><source>height units</source>
    <translation>Höheneinheiten</translation></message>
<message><source>image motion, feature tracking, offset tracking, displacement, glacier, landslide, co-registration</source>
    <translation>Bildbewegung, Merkmalsverfolgung, Bildkorrelation, Verschiebung, Gletscher, Hangrutschung, Koregistrierung</translation></message>
<message><source>interpolation, gridding, scattered points, B-spline, kriging, thin plate, IDW</source>
    <translation>Interpolation, Rasterung, Streupunkte, B-Spline, Kriging, Dünnplattenspline, IDW</translation></message>
<message><source>it holds {found} of {count} features</source>
    <translation>die Datei enthält {found} von {count} Objekten</translation></message>
<message><source>it is cut short</source>
    <translation>die Datei ist abgeschnitten</translation></message>
<message><source>it is cut short, or a checksum does not match</source>
    <translation>die Datei ist abgeschnitten, oder eine Prüfsumme stimmt nicht</translation></message>
<message><source>it lacks the table to append to</source>
    <translation>die Tabelle, an die angehängt werden soll, fehlt</translation></message>
<message><source>its compressed data cannot be unpacked</source>
    <translation>die komprimierten Daten lassen sich nicht entpacken</translation></message>
<message><source>its header claims {columns} x {rows} cells</source>
    <translation>der Dateikopf gibt {columns} x {rows} Zellen an</translation></message>
<message><source>its header holds impossible numbers</source>
    <translation>der Dateikopf enthält unmögliche Zahlen</translation></message>
<message><source>its header is incomplete</source>
    <translation>der Dateikopf ist unvollständig</translation></message>
<message><source>its size does not fit the grid that its header claims</source>
    <translation>die Dateigröße passt nicht zum Gitter, das der Dateikopf angibt</translation></message>
<message><source>line</source>
    <translation>Linie</translation></message>
<message><source>m − 1 in ppm</source>
    <translation>m − 1 in ppm</translation></message>
<message><source>m/yr</source>
    <translation>m/a</translation></message>
<message><source>m: scale</source>
    <translation>m: Maßstab</translation></message>
<message><source>mm/yr</source>
    <translation>mm/a</translation></message>
<message><source>mm/yr, without outliers</source>
    <translation>mm/a, ohne Ausreißer</translation></message>
<message><source>name; lon and lat in degrees; ve, vn and vu for east, north and up; their sigmas se, sn and su; corr. For geocentric axes: x, y, z, vx, vy, vz, sx, sy, sz.</source>
    <translation>name; lon und lat in Grad; ve, vn und vu für Ost, Nord und Höhe; deren Sigmas se, sn und su; corr. Für geozentrische Achsen: x, y, z, vx, vy, vz, sx, sy, sz.</translation></message>
<message><source>no</source>
    <translation>nein</translation></message>
<message><source>none</source>
    <translation>keine</translation></message>
<message><source>on stable ground</source>
    <translation>auf stabilem Gelände</translation></message>
<message><source>optical flow, endpoint error, angular error, interpolation error, Middlebury, accuracy</source>
    <translation>optischer Fluss, Endpunktfehler, Winkelfehler, Interpolationsfehler, Middlebury, Genauigkeit</translation></message>
<message><source>overshoot</source>
    <translation>Überschwingen</translation></message>
<message><source>polygon</source>
    <translation>Polygon</translation></message>
<message><source>rejected</source>
    <translation>verworfen</translation></message>
<message><source>rubber sheeting, spatial adjustment, georeference, cadastre, CAD, control points, Helmert, Shepard, transform</source>
    <translation>Gummituch, Einpassung, georeferenzieren, Kataster, CAD, Passpunkte, Restklaffungsverteilung, Helmert, Shepard, transformieren</translation></message>
<message><source>rubber sheeting, spatial adjustment, homogenisation, cadastre, CAD, DXF, GeoPackage, topology, control points, batch</source>
    <translation>Rubber Sheeting, räumliche Anpassung, Homogenisierung, Kataster, CAD, DXF, GeoPackage, Topologie, Passpunkte, Stapel</translation></message>
<message><source>terrain, DEM, CAD, IGES, NURBS, B-spline, Bézier, surface, FreeCAD, Rhino</source>
    <translation>Gelände, DGM, CAD, IGES, NURBS, B-Spline, Bézier, Fläche, Freiformfläche, FreeCAD, Rhino</translation></message>
<message><source>terrain, DEM, mesh, TIN, triangles, 3D, PLY, 2DM, OBJ, glTF, STL, LandXML, DXF</source>
    <translation>Gelände, DGM, Netz, TIN, Dreiecke, Vermaschung, 3D, PLY, 2DM, OBJ, glTF, STL, LandXML, DXF</translation></message>
<message><source>that of the stations</source>
    <translation>das der Stationen</translation></message>
<message><source>the mean over the tracks</source>
    <translation>das Mittel über die Tracks</translation></message>
<message><source>the tracks' own</source>
    <translation>der eigene der Tracks</translation></message>
<message><source>unit of {field}</source>
    <translation>Einheit von {field}</translation></message>
<message><source>units</source>
    <translation>Einheiten</translation></message>
<message><source>up</source>
    <translation>der Vertikalen</translation></message>
<message><source>velocities</source>
    <translation>Geschwindigkeiten</translation></message>
<message><source>where the result lies</source>
    <translation>am Ort des Ergebnisses</translation></message>
<message><source>x of the origin</source>
    <translation>x des Ursprungs</translation></message>
<message><source>x, y, z belong to the source and X, Y, Z to the target. x is east and y is north.</source>
    <translation>e, n, z gehören zum Ausgangssystem und E, N, Z zum Zielsystem. e und E sind Rechtswerte (Ost), n und N Hochwerte (Nord).</translation></message>
<message><source>xyXY</source>
    <translation>enEN</translation></message>
<message><source>x₀, y₀ is the centroid, u = (x − x₀) / s and v = (y − y₀) / s, with x₀ = {x:.6f}, y₀ = {y:.6f} and s = {size:.12g}.</source>
    <translation>e₀, n₀ ist der Schwerpunkt, u = (e − e₀) / s und v = (n − n₀) / s, mit e₀ = {x:.6f}; n₀ = {y:.6f} und s = {size:.12g}.</translation></message>
<message><source>y of the origin</source>
    <translation>y des Ursprungs</translation></message>
<message><source>yes</source>
    <translation>ja</translation></message>
<message><source>{axis} at the centroid {x:.4f}, {y:.4f}</source>
    <translation>{axis} im Schwerpunkt {x:.4f}; {y:.4f}</translation></message>
<message><source>{components} is assumed to be the same everywhere, and is left empty. The sigmas do not cover an error of this assumption.</source>
    <translation>{components} wird als überall gleich angenommen und bleibt leer. Die Standardabweichungen decken einen Fehler dieser Annahme nicht ab.</translation></message>
<message><source>{component} is not determined anywhere and is empty. Add an overlapping track of the opposite pass, or stations.</source>
    <translation>{component} ist nirgends bestimmt und bleibt leer. Fügen Sie einen überlappenden Track der entgegengesetzten Flugrichtung oder Stationen hinzu.</translation></message>
<message><source>{count:,} tiles. The largest error in metres of each level: {errors}</source>
    <translation>{count:,} Kacheln. Der größte Fehler jeder Stufe in Metern: {errors}</translation></message>
<message><source>{count} cell(s) have no source, because the correction jumps or folds there, and were left empty. Look for wrong passpoints, or choose another method.</source>
    <translation>{count} Zelle(n) haben keine Ausgangslage, weil die Korrektur dort springt oder sich faltet, und bleiben leer. Suchen Sie nach falschen Passpunkten, oder wählen Sie eine andere Methode.</translation></message>
<message><source>{count} constraints have a zero gradient and no effect on the field.</source>
    <translation>{count} Bedingung(en) haben einen verschwindenden Gradienten und keinen Einfluss auf das Feld.</translation></message>
<message><source>{count} constraints have a zero gradient, first of all number {number}, so no field can meet them exactly. Leave them out, or use the inexact spline.</source>
    <translation>{count} Bedingung(en) haben einen verschwindenden Gradienten, als erste Nummer {number}, daher kann kein Feld sie exakt erfüllen. Lassen Sie sie weg oder verwenden Sie den inexakten Spline.</translation></message>
<message><source>{count} constraints repeat others, and count once.</source>
    <translation>{count} Bedingung(en) wiederholen andere und zählen einmal.</translation></message>
<message><source>{count} feature(s) reach outside the grid, where the shift is only continued from its border: {features}.</source>
    <translation>{count} Objekt(e) ragen aus dem Gitter, wo die Verschiebung nur vom Rand her fortgesetzt wird: {features}.</translation></message>
<message><source>{count} features of '{layer}' have no polygon in the image's CRS and are skipped.</source>
    <translation>Übersprungene Objekte von '{layer}', die kein Polygon im KBS des Bildes haben: {count}.</translation></message>
<message><source>{count} of the stable stations do not move with the others ({names}). They are part of the estimate: leave them out, or switch on ROBUST.</source>
    <translation>{count} stabile Station(en) bewegen sich nicht mit den anderen ({names}). Sie gehen in die Schätzung ein: Lassen Sie sie weg oder schalten Sie ROBUST ein.</translation></message>
<message><source>{count} of the stable stations do not move with the others, and were left out of the estimate: {names}</source>
    <translation>{count} stabile Station(en) bewegen sich nicht mit den anderen und wurden aus der Schätzung ausgeschlossen: {names}</translation></message>
<message><source>{count} of {total} constraints have a zero gradient, and at least {needed} need one that is not zero. Choose points where the image has texture.</source>
    <translation>Der Gradient verschwindet bei {count} von {total} Bedingungen, und mindestens {needed} brauchen einen von null verschiedenen. Wählen Sie Punkte, an denen das Bild Textur hat.</translation></message>
<message><source>{count} of {total} stations lie far from the region and were left out: {names}</source>
    <translation>Weggelassen, da weit außerhalb der Region ({count} von {total} Stationen): {names}</translation></message>
<message><source>{count} passpoints were imported.</source>
    <translation>Importierte Passpunkte: {count}.</translation></message>
<message><source>{count} patch polygons are too many for a temporary layer, whose limit is {limit}. Save them to a file of their own, or raise the tolerance.</source>
    <translation>{count} Patch-Polygone sind zu viele für einen temporären Layer, der höchstens {limit} aufnimmt. Speichern Sie sie in einer eigenen Datei, oder erhöhen Sie die Toleranz.</translation></message>
<message><source>{count} point(s) could not be withheld, and do not count. {reason}</source>
    <translation>{count} Punkt(e) ließen sich nicht zurückhalten und zählen nicht. {reason}</translation></message>
<message><source>{count} point(s) disagree with their neighbours and have little weight: {features}. If their values are real, the surface misses them; use another method.</source>
    <translation>{count} Punkt(e) widersprechen ihren Nachbarn und haben wenig Gewicht: {features}. Sind ihre Werte echt, verfehlt die Fläche sie; verwenden Sie eine andere Methode.</translation></message>
<message><source>{count} point(s) have no place in the output's CRS and were skipped: {features}</source>
    <translation>{count} Punkt(e) lassen sich im Ausgabe-KBS nicht darstellen und wurden übersprungen: {features}</translation></message>
<message><source>{count} point(s) have no value in '{field}' and were skipped: {features}</source>
    <translation>{count} Punkt(e) haben keinen Wert in '{field}' und wurden übersprungen: {features}</translation></message>
<message><source>{count} point(s) lie beyond MINIMUM or MAXIMUM. They count in the fit, but the raster is cut off at the limit: {features}</source>
    <translation>{count} Punkt(e) liegen jenseits von MINIMUM oder MAXIMUM. Sie zählen in der Anpassung, aber das Raster wird an der Grenze abgeschnitten: {features}</translation></message>
<message><source>{count} point(s) lie more than {distance:,.0f} m from every station. Their values are extrapolated.</source>
    <translation>{count} Punkt(e) sind von jeder Station mehr als {distance:,.0f} m entfernt. Ihre Werte sind extrapoliert.</translation></message>
<message><source>{count} point(s) of {file} found no partner: {names}.</source>
    <translation>{count} Punkt(e) aus {file} haben keinen Partner: {names}.</translation></message>
<message><source>{count} point(s) repeat another one exactly, and count once.</source>
    <translation>{count} Punkt(e) wiederholen einen anderen genau und zählen einmal.</translation></message>
<message><source>{count} point(s) stand out but are followed, because their neighbours stray with them or they are trusted.</source>
    <translation>{count} Punkt(e) fallen auf, werden aber nachgebildet, weil ihre Nachbarn ebenso abweichen oder sie als verlässlich markiert sind.</translation></message>
<message><source>{count} station(s) disagree with all other data and lost most of their weight: {names}.</source>
    <translation>{count} Station(en) widersprechen allen anderen Daten und haben den Großteil ihres Gewichts verloren: {names}.</translation></message>
<message><source>{count} station(s) have no position in {file} and were skipped: {names}.</source>
    <translation>{count} Station(en) haben in {file} keine Position und wurden übersprungen: {names}.</translation></message>
<message><source>{count} stations disagree with their neighbours by more than chance would once in a thousand, or kept under a quarter of their weight. The cause may be a poor station or real local motion. The table lists up to {most}, with leave-one-out errors in mm/yr.</source>
    <translation>Ausreißer: {count}. Solche Stationen weichen stärker von ihren Nachbarn ab, als es der Zufall in einem von tausend Fällen bewirkt, oder haben weniger als ein Viertel ihres Gewichts behalten. Ursache kann eine schlechte Station oder eine echte lokale Bewegung sein. Die Tabelle nennt bis zu {most}, mit Kreuzvalidierungsfehlern in mm/a.</translation></message>
<message><source>{count} stations were imported.</source>
    <translation>Importierte Stationen: {count}.</translation></message>
<message><source>{count} surface(s), in metres from x = {x:.15g}, y = {y:.15g}, height = 0.</source>
    <translation>{count} Fläche(n), in Metern ab x = {x:.15g}, y = {y:.15g}, Höhe = 0.</translation></message>
<message><source>{count} vertices lay on another edge, to within {tolerance:.2g} {unit}. They were put into that edge, so that no gap opens.</source>
    <translation>{count} Stützpunkt(e) lagen bis auf {tolerance:.2g} {unit} auf einer anderen Kante. Sie wurden in diese eingefügt, damit keine Lücke entsteht.</translation></message>
<message><source>{count} vertices were added to edges that would have swept over a vertex nearby.</source>
    <translation>{count} Stützpunkt(e) wurden in Kanten eingefügt, die sonst einen nahen Stützpunkt überstrichen hätten.</translation></message>
<message><source>{coverage:.1%} of the pixels have a result. Their mean motion is {speed:.4g} {unit}.</source>
    <translation>{coverage:.1%} der Pixel haben ein Ergebnis. Ihre mittlere Bewegung beträgt {speed:.4g} {unit}.</translation></message>
<message><source>{crs} is not on the datum or the ellipsoid that the grid states for {datum}. Check the CRSs.</source>
    <translation>{crs} beruht nicht auf dem Datum oder Ellipsoid, das das Gitter für {datum} nennt. Prüfen Sie die KBS.</translation></message>
<message><source>{error} The settings are in '{tool}'.</source>
    <translation>{error} Die Einstellungen finden Sie in '{tool}'.</translation></message>
<message><source>{failed} of {count} tested passpoints fail. These have the largest test values:</source>
    <translation>Nicht bestanden: {failed} von {count} getesteten Passpunkten. Diese haben die größten Testwerte:</translation></message>
<message><source>{file} adds an error of up to {largest:.3g} {unit} ({rms:.3g} RMS) to the correction.</source>
    <translation>{file} fügt der Korrektur einen Fehler von bis zu {largest:.3g} {unit} hinzu (RMS {rms:.3g}).</translation></message>
<message><source>{file} cannot be read ({cause}). Check that the file exists and is complete.</source>
    <translation>{file} kann nicht gelesen werden ({cause}). Prüfen Sie, ob die Datei vorhanden und vollständig ist.</translation></message>
<message><source>{file} does not say which columns hold the name and the position. Put a header such as 'name lat lon' above the rows.</source>
    <translation>{file} gibt nicht an, welche Spalten Name und Lage enthalten. Setzen Sie eine Kopfzeile wie 'name lat lon' über die Zeilen.</translation></message>
<message><source>{file} gives {name} two positions, in lines {first} and {second}. Remove one.</source>
    <translation>{file} gibt für {name} zwei Positionen an, in den Zeilen {first} und {second}. Entfernen Sie eine.</translation></message>
<message><source>{file} has '{y}' before '{x}'. X was taken as east and Y as north. If Y is east, as in many national surveys, switch on 'Swap x and y'.</source>
    <translation>In {file} steht '{y}' vor '{x}'. X wurde als Rechtswert und Y als Hochwert aufgefasst. Wenn Y wie in vielen Landesvermessungen der Rechtswert ist, schalten Sie 'Rechts- und Hochwert vertauschen' ein.</translation></message>
<message><source>{file} has a position for none of the stations. Check that the names are the same.</source>
    <translation>{file} enthält für keine der Stationen eine Position. Prüfen Sie, ob die Namen übereinstimmen.</translation></message>
<message><source>{file} has its own positions, so the positions file was not used.</source>
    <translation>{file} enthält eigene Positionen, daher wurde die Positionsdatei nicht verwendet.</translation></message>
<message><source>{file} has more than {limit} lines. Split it.</source>
    <translation>{file} hat mehr als {limit} Zeilen. Teilen Sie die Datei.</translation></message>
<message><source>{file} has no Bernese stations under a header with {column}. Give the VEL file as the velocity file, and the CRD file as the positions file.</source>
    <translation>{file} enthält keine Bernese-Stationen unter einer Kopfzeile mit {column}. Geben Sie die VEL-Datei als Geschwindigkeitsdatei und die CRD-Datei als Positionsdatei an.</translation></message>
<message><source>{file} has no GLOBK velocities, which are rows of 12 numbers and a name. Choose another format.</source>
    <translation>{file} enthält keine GLOBK-Geschwindigkeiten, also Zeilen aus 12 Zahlen und einem Namen. Wählen Sie ein anderes Format.</translation></message>
<message><source>{file} has no covariance matrix (SOLUTION/MATRIX_ESTIMATE). Choose the complete file, or leave the covariance empty to use the stations' sigmas.</source>
    <translation>{file} enthält keine Kovarianzmatrix (SOLUTION/MATRIX_ESTIMATE). Wählen Sie die vollständige Datei, oder lassen Sie die Kovarianz leer, um die Standardabweichungen der Stationen zu verwenden.</translation></message>
<message><source>{file} has no covariance matrix. The sigmas of X, Y and Z were turned to east, north and up as if uncorrelated, which overstates the horizontal ones and understates up.</source>
    <translation>{file} enthält keine Kovarianzmatrix. Die Standardabweichungen von X, Y und Z wurden als unkorreliert nach Ost, Nord und Höhe gedreht, was die horizontalen überschätzt und die der Höhe unterschätzt.</translation></message>
<message><source>{file} has no header that names its columns. They were taken as: {layout}.</source>
    <translation>{file} hat keine Kopfzeile, die die Spalten benennt. Sie wurden so aufgefasst: {layout}.</translation></message>
<message><source>{file} has no lines that begin with a DOMES number, as those of an SSC file do. Choose another format.</source>
    <translation>{file} hat keine Zeilen, die wie in einer SSC-Datei mit einer DOMES-Nummer beginnen. Wählen Sie ein anderes Format.</translation></message>
<message><source>{file} has no longitudes and latitudes. Give a positions file (POSITIONS) with name, lat and lon, such as DataHoldings.txt for MIDAS.</source>
    <translation>{file} enthält keine Längen und Breiten. Geben Sie eine Positionsdatei (POSITIONS) mit name, lat und lon an, für MIDAS etwa DataHoldings.txt.</translation></message>
<message><source>{file} has no points. Choose another file.</source>
    <translation>{file} enthält keine Punkte. Wählen Sie eine andere Datei.</translation></message>
<message><source>{file} has no rows of numbers. Check that it is the right file, and that its columns are separated by commas, semicolons, tabs or spaces.</source>
    <translation>{file} enthält keine Zeilen mit Zahlen. Prüfen Sie, ob es die richtige Datei ist und ob ihre Spalten durch Kommas, Semikolons, Tabulatoren oder Leerzeichen getrennt sind.</translation></message>
<message><source>{file} has no velocity for these stations: {names}. Filter them out of the layer, or choose the solution that they come from.</source>
    <translation>{file} enthält keine Geschwindigkeit für diese Stationen: {names}. Filtern Sie sie aus dem Layer, oder wählen Sie die Lösung, aus der sie stammen.</translation></message>
<message><source>{file} has semicolons between its columns, so its commas were taken as decimal marks.</source>
    <translation>{file} hat Semikolons zwischen den Spalten, daher wurden Kommas als Dezimalzeichen aufgefasst.</translation></message>
<message><source>{file} has several sheets with numbers ({sheets}), and only '{sheet}' was read. To read another, save it as a file of its own.</source>
    <translation>{file} hat mehrere Blätter mit Zahlen ({sheets}); gelesen wurde nur '{sheet}'. Um ein anderes zu lesen, speichern Sie es als eigene Datei.</translation></message>
<message><source>{file} has several velocity summaries. The one at line {line} replaces the one before it.</source>
    <translation>{file} enthält mehrere Geschwindigkeitsübersichten. Die in Zeile {line} ersetzt die vorherige.</translation></message>
<message><source>{file} has target heights only, so the target positions are the source positions.</source>
    <translation>{file} enthält nur Zielhöhen, daher ist die Ziellage gleich der Ausgangslage.</translation></message>
<message><source>{file} has {solutions} solutions for {stations} stations. Each station's latest solution was kept.</source>
    <translation>{file} enthält {solutions} Lösungen für {stations} Stationen. Von jeder Station wurde die jüngste Lösung behalten.</translation></message>
<message><source>{file} holds {count} maps, and only the first was read. Export each on its own.</source>
    <translation>{file} enthält {count} Karten, gelesen wurde nur die erste. Exportieren Sie jede einzeln.</translation></message>
<message><source>{file} is JSON, but no Allmaps annotation with control points. A GeoJSON layer needs no import: choose it as the passpoints.</source>
    <translation>{file} ist JSON, aber keine Allmaps-Annotation mit Passpunkten. Ein GeoJSON-Layer braucht keinen Import: Wählen Sie ihn direkt als Passpunkte.</translation></message>
<message><source>{file} is JSON, but no triangulation file of PROJ. Choose a grid.</source>
    <translation>{file} ist JSON, aber keine Triangulationsdatei von PROJ. Wählen Sie ein Gitter.</translation></message>
<message><source>{file} is a Bernese velocity file, which has no positions. Give the CRD file of the same solution as the positions file (POSITIONS).</source>
    <translation>{file} ist eine Bernese-Geschwindigkeitsdatei ohne Positionen. Geben Sie die CRD-Datei derselben Lösung als Positionsdatei (POSITIONS) an.</translation></message>
<message><source>{file} is a GSI file without coordinates, or with both metres and feet. Export the coordinates from the instrument in one unit.</source>
    <translation>{file} ist eine GSI-Datei ohne Koordinaten oder mit Metern und Fuß zugleich. Exportieren Sie die Koordinaten aus dem Instrument in einer Einheit.</translation></message>
<message><source>{file} is a SINEX file with no velocities (VELX, VELY, VELZ), as the solution of a single day or week is. Choose a multi-year solution.</source>
    <translation>{file} ist eine SINEX-Datei ohne Geschwindigkeiten (VELX, VELY, VELZ), wie es Tages- und Wochenlösungen sind. Wählen Sie eine Mehrjahreslösung.</translation></message>
<message><source>{file} is a workbook or an archive. Save it as CSV, or unpack it.</source>
    <translation>{file} ist eine Arbeitsmappe oder ein Archiv. Speichern Sie die Datei als CSV, oder entpacken Sie sie.</translation></message>
<message><source>{file} is an LTOP or GSI list with one position for each point. Give the list in the target system as the targets file (TARGETS).</source>
    <translation>{file} ist eine LTOP- oder GSI-Liste mit nur einer Lage je Punkt. Geben Sie die Liste im Zielsystem als Datei der Zielkoordinaten (TARGETS) an.</translation></message>
<message><source>{file} is damaged or is no NTv2 file. Get a complete .gsb or .gsa file.</source>
    <translation>{file} ist beschädigt oder keine NTv2-Datei. Beschaffen Sie eine vollständige .gsb- oder .gsa-Datei.</translation></message>
<message><source>{file} is damaged. Get the file again.</source>
    <translation>{file} ist beschädigt. Beschaffen Sie die Datei erneut.</translation></message>
<message><source>{file} is in feet, and so are the passpoints.</source>
    <translation>{file} ist in Fuß, und damit sind es auch die Passpunkte.</translation></message>
<message><source>{file} is larger than {most} MB. Use a file for a smaller area.</source>
    <translation>{file} ist größer als {most} MB. Verwenden Sie eine Datei für ein kleineres Gebiet.</translation></message>
<message><source>{file} is neither SINEX nor a matrix of numbers. Choose another file.</source>
    <translation>{file} ist weder SINEX noch eine Zahlenmatrix. Wählen Sie eine andere Datei.</translation></message>
<message><source>{file} says '{remark}' above its rows, which was not applied. If it holds for the columns, say so in COLUMNS, as in lon(W), ve(mm/day) or se(95%).</source>
    <translation>In {file} steht über den Zeilen '{remark}'; das wurde nicht angewendet. Gilt es für die Spalten, geben Sie es in COLUMNS an, etwa lon(W), ve(mm/day) oder se(95%).</translation></message>
<message><source>{file} states no unit, and its velocities and sigmas are too small for mm/yr by a factor of 1000. They were taken as m/yr and converted to mm/yr. If that is wrong, set the units.</source>
    <translation>{file} nennt keine Einheit, und Geschwindigkeiten und Standardabweichungen sind für mm/a um den Faktor 1000 zu klein. Sie wurden als m/a aufgefasst und in mm/a umgerechnet. Wenn das falsch ist, legen Sie die Einheit fest.</translation></message>
<message><source>{file} states no unit. It was taken as mm/yr.</source>
    <translation>{file} nennt keine Einheit. Angenommen wurde mm/a.</translation></message>
<message><source>{file}, column '{column}'</source>
    <translation>{file}, Spalte '{column}'</translation></message>
<message><source>{file}, line {line}, is not UTF-8 and was read as Windows-1252. If names look wrong, save the file as UTF-8.</source>
    <translation>{file}, Zeile {line}, ist kein UTF-8 und wurde als Windows-1252 gelesen. Wenn Namen falsch aussehen, speichern Sie die Datei als UTF-8.</translation></message>
<message><source>{file}, line {line}: the format needs the columns {layout}, but the row reads: {row}. Choose another format, or name the columns in COLUMNS.</source>
    <translation>{file}, Zeile {line}: Das Format braucht die Spalten {layout}, die Zeile lautet aber: {row}. Wählen Sie ein anderes Format oder benennen Sie die Spalten in COLUMNS.</translation></message>
<message><source>{file}, line {line}: {cause}</source>
    <translation>{file}, Zeile {line}: {cause}</translation></message>
<message><source>{file}: X, Y, Z and their velocities were taken as geocentric and turned to east, north and up.</source>
    <translation>{file}: X, Y, Z und ihre Geschwindigkeiten wurden als geozentrisch aufgefasst und nach Ost, Nord und Höhe gedreht.</translation></message>
<message><source>{file}: line {line} is not GSI, and was skipped.</source>
    <translation>{file}: Zeile {line} ist kein GSI und wurde übersprungen.</translation></message>
<message><source>{file}: no column is known to hold the points' names, so they are matched by '{column}'. To match by another, call it name in COLUMNS.</source>
    <translation>{file}: Keine Spalte ist als Punktname bekannt, daher wird über '{column}' zugeordnet. Für eine andere Spalte nennen Sie diese in COLUMNS name.</translation></message>
<message><source>{file}: no east and north sigmas were recognised among {columns}. If there are any, name them se and sn in COLUMNS.</source>
    <translation>{file}: Unter {columns} wurden keine Sigmas für Ost und Nord erkannt. Gibt es welche, nennen Sie sie in COLUMNS se und sn.</translation></message>
<message><source>{file}: points that were measured more than once get their mean: {names}.</source>
    <translation>{file}: Mehrfach gemessene Punkte erhalten ihr Mittel: {names}.</translation></message>
<message><source>{file}: the columns read are {columns}.</source>
    <translation>{file}: Gelesen werden die Spalten {columns}.</translation></message>
<message><source>{file}: the heights of these points disagree, and were left out: {names}.</source>
    <translation>{file}: Die Höhen dieser Punkte widersprechen sich und wurden weggelassen: {names}.</translation></message>
<message><source>{file}: the whole numbers after x and y were taken as point codes. If they are heights, set COLUMNS to: name x y z</source>
    <translation>{file}: Die ganzen Zahlen nach x und y gelten als Punktcodes. Falls es Höhen sind, setzen Sie COLUMNS auf: name x y z</translation></message>
<message><source>{file}: these lines were taken as a title: {lines}.</source>
    <translation>{file}: Diese Zeilen wurden als Titel aufgefasst: {lines}.</translation></message>
<message><source>{file}: these names stand for different coordinates, in the lines given, and were left out: {names}.</source>
    <translation>{file}: Diese Namen stehen in den genannten Zeilen für verschiedene Koordinaten und wurden weggelassen: {names}.</translation></message>
<message><source>{file}: {count} line(s) end early, and their last columns were left empty: {lines}.</source>
    <translation>{file}: {count} Zeile(n) enden vorzeitig, ihre letzten Spalten bleiben leer: {lines}.</translation></message>
<message><source>{file}: {count} line(s) were skipped as comments, text or totals: {lines}.</source>
    <translation>{file}: {count} Zeile(n) wurden als Kommentar, Text oder Summe übersprungen: {lines}.</translation></message>
<message><source>{file}: {count} name(s) occur more than once: {names}. All rows were kept; the field algorithms merge those that stand at one place.</source>
    <translation>{file}: {count} Name(n) kommen mehrfach vor: {names}. Alle Zeilen wurden behalten; die Feldalgorithmen fassen die am selben Ort zusammen.</translation></message>
<message><source>{file}: {count} point(s) lack a name or a coordinate and were skipped. Lines: {lines}.</source>
    <translation>{file}: {count} Punkt(e) ohne Namen oder mit fehlender Koordinate wurden übersprungen. Zeilen: {lines}.</translation></message>
<message><source>{file}: {count} station(s) are commented out in column 1 and were skipped. Lines: {lines}.</source>
    <translation>{file}: {count} Station(en) sind in Spalte 1 auskommentiert und wurden übersprungen. Zeilen: {lines}.</translation></message>
<message><source>{file}: {count} station(s) are switched off and were skipped: {names}.</source>
    <translation>{file}: {count} Station(en) sind ausgeschaltet und wurden übersprungen: {names}.</translation></message>
<message><source>{file}: {count} station(s) have a sigma that is not positive or a correlation beyond 1. They were imported as they are. Lines: {lines}.</source>
    <translation>{file}: {count} Station(en) haben eine nicht positive Standardabweichung oder eine Korrelation vom Betrag über 1. Sie wurden unverändert importiert. Zeilen: {lines}.</translation></message>
<message><source>{file}: {count} station(s) have no flag, so were not estimated, and were skipped: {names}.</source>
    <translation>{file}: {count} Station(en) haben kein Flag, wurden also nicht geschätzt, und wurden übersprungen: {names}.</translation></message>
<message><source>{finding} The transformation includes this reflection.</source>
    <translation>{finding} Die Transformation enthält diese Spiegelung.</translation></message>
<message><source>{finding} This transformation cannot reflect: choose Helmert.</source>
    <translation>{finding} Diese Transformation kann nicht spiegeln: Wählen Sie Helmert.</translation></message>
<message><source>{first} and {second} both give the pole. Leave one empty.</source>
    <translation>{first} und {second} geben beide den Pol an. Lassen Sie eines leer.</translation></message>
<message><source>{format} has {width} columns, but there are {found}. Choose another format.</source>
    <translation>{format} hat {width} Spalten, vorhanden sind aber {found}. Wählen Sie ein anderes Format.</translation></message>
<message><source>{layer} (corrected)</source>
    <translation>{layer} (korrigiert)</translation></message>
<message><source>{length:g} {unit}</source>
    <translation>{length:g} {unit}</translation></message>
<message><source>{low:.4g} to {high:.4g} mm/yr</source>
    <translation>{low:.4g} bis {high:.4g} mm/a</translation></message>
<message><source>{low:.4g} to {high:.4g} nanostrain/yr</source>
    <translation>{low:.4g} bis {high:.4g} Nanostrain/a</translation></message>
<message><source>{low:g} to {high:g} {unit}</source>
    <translation>{low:g} bis {high:g} {unit}</translation></message>
<message><source>{low:g} {unit} and more</source>
    <translation>{low:g} {unit} und mehr</translation></message>
<message><source>{method} did not run. {cause}</source>
    <translation>{method} wurde nicht ausgeführt. {cause}</translation></message>
<message><source>{method} does not bring the passpoints exactly onto their targets here. The largest misfit is {size:.4g}, at passpoint {name}.</source>
    <translation>{method} bringt die Passpunkte hier nicht genau auf ihre Ziele. Die größte verbleibende Abweichung ist {size:.4g}, am Passpunkt {name}.</translation></message>
<message><source>{method} overshoots, so it is not chosen.</source>
    <translation>{method} schwingt über und wird daher nicht gewählt.</translation></message>
<message><source>{method} overshoots: between the passpoints it leaves the range of their residuals by up to {size:.4g}. Use the default method. It is worst next to the passpoint at {x:.10g}, {y:.10g}. Passpoints affected ({count}): {names}</source>
    <translation>{method} schwingt über: Zwischen den Passpunkten wird der Bereich ihrer Restklaffungen um bis zu {size:.4g} verlassen. Verwenden Sie die Standardmethode. Am stärksten ist es neben dem Passpunkt bei {x:.10g}; {y:.10g}. Betroffene Passpunkte ({count}): {names}</translation></message>
<message><source>{method} was not tried. {reason}</source>
    <translation>{method} wurde nicht geprüft. {reason}</translation></message>
<message><source>{method}: RMS error at withheld passpoints {rms:.4g}.</source>
    <translation>{method}: RMS-Fehler an zurückgehaltenen Passpunkten {rms:.4g}.</translation></message>
<message><source>{method}: error in the gaps {error:.4g}.</source>
    <translation>{method}: Fehler in den Lücken {error:.4g}.</translation></message>
<message><source>{method}: mean error {error:.3f} mm/yr.</source>
    <translation>{method}: durchschnittlicher Fehler {error:.3f} mm/a.</translation></message>
<message><source>{method}: mean leave-one-out error without outliers {error:.4g}.</source>
    <translation>{method}: durchschnittlicher Kreuzvalidierungsfehler ohne Ausreißer {error:.4g}.</translation></message>
<message><source>{most:,} triangles are too few for the tolerance of {tolerance}. The mesh is up to {error} off.</source>
    <translation>{most:,} Dreiecke sind zu wenige für die Toleranz {tolerance}. Das Netz weicht um bis zu {error} ab.</translation></message>
<message><source>{name} '{value}' is not a known CRS. Give a code such as EPSG:25832.</source>
    <translation>{name} '{value}' ist kein bekanntes KBS. Geben Sie einen Code wie EPSG:25832 an.</translation></message>
<message><source>{name} cannot be read: {cause}.</source>
    <translation>{name} kann nicht gelesen werden: {cause}.</translation></message>
<message><source>{name} cannot be written: {cause}. Check the folder and its free space.</source>
    <translation>{name} kann nicht geschrieben werden: {cause}. Prüfen Sie den Ordner und den freien Speicherplatz.</translation></message>
<message><source>{name} does not store the coordinate epoch {epoch:.8g}, which takes a GeoTIFF or a GeoPackage and GDAL 3.4. Set it in the layer's CRS.</source>
    <translation>{name} speichert die Koordinatenepoche {epoch:.8g} nicht; dazu braucht es GeoTIFF oder GeoPackage und GDAL 3.4. Tragen Sie sie im KBS des Layers ein.</translation></message>
<message><source>{name} has Python and Dask {theirs}, and QGIS has {ours}. Install the same versions on the cluster.</source>
    <translation>{name} hat Python und Dask {theirs}, und QGIS hat {ours}. Installieren Sie im Cluster dieselben Versionen.</translation></message>
<message><source>{name} has format version {version}, which is newer than this GeoSpline reads. Update GeoSpline.</source>
    <translation>{name} hat die Formatversion {version} und ist damit zu neu für dieses GeoSpline. Aktualisieren Sie GeoSpline.</translation></message>
<message><source>{name} is closed. Read it inside the 'with' block.</source>
    <translation>{name} ist geschlossen. Lesen Sie die Datei innerhalb des 'with'-Blocks.</translation></message>
<message><source>{name} is damaged: {cause}. Take another copy of it, or thin the DEM again.</source>
    <translation>{name} ist beschädigt: {cause}. Nehmen Sie eine andere Kopie, oder dünnen Sie das DGM erneut aus.</translation></message>
<message><source>{name} is ignored, since '{method}' has no such setting.</source>
    <translation>{name} wird ignoriert, da '{method}' keine solche Einstellung hat.</translation></message>
<message><source>{name} is ignored, since no MESH is written.</source>
    <translation>{name} wird ignoriert, da MESH nicht geschrieben wird.</translation></message>
<message><source>{name} is ignored: the chosen METHOD does not use it.</source>
    <translation>{name} wird ignoriert: Die gewählte Methode (METHOD) verwendet diese Einstellung nicht.</translation></message>
<message><source>{name} is not a .patches file. Choose one that was made by thinning a DEM.</source>
    <translation>{name} ist keine .patches-Datei. Wählen Sie eine Datei aus der Ausdünnung eines DGM.</translation></message>
<message><source>{name} is {value}. Give a finite number.</source>
    <translation>{name} ist {value}. Geben Sie eine endliche Zahl an.</translation></message>
<message><source>{name} needs a CRS on both sides. Give the passpoints a CRS and set the CRS of the targets, or leave {name} empty.</source>
    <translation>{name} braucht auf beiden Seiten ein KBS. Geben Sie den Passpunkten ein KBS und setzen Sie das KBS der Ziele, oder lassen Sie {name} leer.</translation></message>
<message><source>{name} needs east and north, and is not written.</source>
    <translation>{name} braucht Ost und Nord und wird nicht geschrieben.</translation></message>
<message><source>{name} needs three numbers for X, Y and Z, between spaces.</source>
    <translation>{name} braucht drei durch Leerzeichen getrennte Zahlen für X, Y und Z.</translation></message>
<message><source>{name}: '{path}' cannot be written ({cause}). Choose a folder that exists and that you may write to.</source>
    <translation>{name}: '{path}' kann nicht geschrieben werden ({cause}). Wählen Sie einen vorhandenen Ordner, in den Sie schreiben dürfen.</translation></message>
<message><source>{name}: '{path}' is a folder or is used for another output. Give each output a file name of its own.</source>
    <translation>{name}: '{path}' ist ein Ordner oder wird für eine andere Ausgabe verwendet. Geben Sie jeder Ausgabe einen eigenen Dateinamen.</translation></message>
<message><source>{name}: '{value}' cannot be opened as a layer. Check the path and the format.</source>
    <translation>{name}: '{value}' lässt sich nicht als Layer öffnen. Prüfen Sie Pfad und Format.</translation></message>
<message><source>{name}: the format holds no geometries and no CRS. The positions are in {names}</source>
    <translation>{name}: Das Format speichert weder Geometrien noch ein KBS. Die Positionen stehen in {names}</translation></message>
<message><source>{name}: the path '{path}' is too long. Choose a shorter one.</source>
    <translation>{name}: Der Pfad '{path}' ist zu lang. Wählen Sie einen kürzeren.</translation></message>
<message><source>{name}: there is no file '{path}'. Check the path.</source>
    <translation>{name}: Die Datei '{path}' gibt es nicht. Prüfen Sie den Pfad.</translation></message>
<message><source>{part} has {given} entries for {count} tracks ({names}). Give one entry for all, or one for each, separated by semicolons.</source>
    <translation>{part} hat {given} Einträge für {count} Tracks ({names}). Geben Sie einen Eintrag für alle an oder je einen, durch Semikolons getrennt.</translation></message>
<message><source>{refusal}. A list with one position for each point needs the targets file (TARGETS).</source>
    <translation>{refusal}. Eine Liste mit nur einer Lage je Punkt braucht die Datei der Zielkoordinaten (TARGETS).</translation></message>
<message><source>{rows} stations were merged by weight into {sites} sites, because some lie within {distance:.3g} m of each other. Rows that repeat a solution count once.</source>
    <translation>{rows} Stationen wurden gewichtet zu {sites} Standorten zusammengefasst, weil einige höchstens {distance:.3g} m auseinander liegen. Zeilen, die eine Lösung wiederholen, zählen einmal.</translation></message>
<message><source>{share:.0%} of the stable ground has data.</source>
    <translation>{share:.0%} des stabilen Geländes haben Daten.</translation></message>
<message><source>{share:.0f} % of the result lies so far from the passpoints that they cannot test it. The expected error there is only extrapolated.</source>
    <translation>{share:.0f} % des Ergebnisses liegen so weit von den Passpunkten entfernt, dass diese es nicht prüfen können. Der zu erwartende Fehler ist dort nur extrapoliert.</translation></message>
<message><source>{side} are longitude and latitude, times 111319.490793 m a degree.</source>
    <translation>{side} sind Länge und Breite, mal 111319,490793 m je Grad.</translation></message>
<message><source>{side} are metres in a conformal plane around longitude {lon:.9f}°, latitude {lat:.9f}°.</source>
    <translation>{side} sind Meter in einer konformen Ebene um die Länge {lon:.9f}° und die Breite {lat:.9f}°.</translation></message>
<message><source>{side} lie in a conformal plane that touches the map at {x:.3f}, {y:.3f}.</source>
    <translation>{side} liegen in einer konformen Ebene, die die Karte bei {x:.3f}; {y:.3f} berührt.</translation></message>
<message><source>{source}: {count} station(s) without an east or north velocity or a position were skipped: {names}</source>
    <translation>{source}: {count} Station(en) ohne Ost- oder Nordgeschwindigkeit oder ohne Position wurden übersprungen: {names}</translation></message>
<message><source>{speed:g} mm/yr</source>
    <translation>{speed:g} mm/a</translation></message>
<message><source>{title}: east is red, south yellow, west light blue and north violet.</source>
    <translation>{title}: Osten ist rot, Süden gelb, Westen hellblau und Norden violett.</translation></message>
<message><source>{transformation} on {count} passpoints leaves residuals of {rms:.4g} {unit} RMS. Residual interpolation: {method}.</source>
    <translation>{transformation} mit {count} Passpunkten lässt Restklaffungen von {rms:.4g} {unit} RMS. Restklaffungsverteilung: {method}.</translation></message>
<message><source>{triangles} triangles and {vertices} vertices, for a tolerance of {tolerance}.</source>
    <translation>{triangles} Dreiecke und {vertices} Knoten, bei einer Toleranz von {tolerance}.</translation></message>
<message><source>{used} of {count} stations lie within {reach:,.0f} km of a track and are used.</source>
    <translation>Verwendet, da höchstens {reach:,.0f} km von einem Track entfernt: {used} von {count} Stationen.</translation></message>
<message><source>{where}: by its name it holds {multiple:.3g} sigmas, so it was divided by that.</source>
    <translation>{where}: Laut Name sind es {multiple:.3g} Sigma, daher wurden die Werte dadurch geteilt.</translation></message>
<message><source>{where}: by its name west, south or down is positive, so its sign was reversed.</source>
    <translation>{where}: Laut Name ist West, Süd oder abwärts positiv, daher wurde das Vorzeichen umgekehrt.</translation></message>
<message><source>{where}: features without a length or an area were skipped: {features}</source>
    <translation>{where}: Objekte ohne Länge oder Fläche wurden übersprungen: {features}</translation></message>
<message><source>{where}: invalid polygons were repaired for the computation: {features}</source>
    <translation>{where}: Ungültige Polygone wurden für die Berechnung repariert: {features}</translation></message>
<message><source>{where}: it says west or south and is negative already, so its sign was kept.</source>
    <translation>{where}: Der Name nennt West oder Süd, und die Werte sind schon negativ; das Vorzeichen bleibt.</translation></message>
<message><source>{where}: its sign was reversed together with that of one velocity.</source>
    <translation>{where}: Das Vorzeichen wurde zusammen mit dem einer Geschwindigkeit umgekehrt.</translation></message>
<message><source>{where}: the unit in '{text}' is not known. Write it as in mm, m/day or ft/yr.</source>
    <translation>{where}: Die Einheit in '{text}' ist unbekannt. Schreiben Sie sie wie in mm, m/day oder ft/yr.</translation></message>
<message><source>{where}: {count} point(s) such as ({x:.10g}, {y:.10g}) lie outside the area of use of {crs}: {rows}. {cause}</source>
    <translation>{where}: {count} Punkt(e) wie ({x:.10g}; {y:.10g}) liegen außerhalb des Gültigkeitsbereichs von {crs}: {rows}. {cause}</translation></message>
<message><source>{where}: {count} sigma(s) are zero, negative or missing, and get {value:.3g}, the 90th percentile of the others: {rows}</source>
    <translation>{where}: {count} Sigma(s) sind null, negativ oder fehlen und erhalten {value:.3g}, das 90. Perzentil der übrigen: {rows}</translation></message>
<message><source>{where}: {count} value(s) such as {code:.10g} stand apart from the rest, and are taken to mean that there is no value: {rows}</source>
    <translation>{where}: {count} Wert(e) wie {code:.10g} liegen abseits der übrigen und gelten als fehlend: {rows}</translation></message>
<message><source>θ in gon</source>
    <translation>θ in gon</translation></message>
<message><source>θ: rotation in degrees, anticlockwise</source>
    <translation>θ: Drehung in Grad, gegen den Uhrzeigersinn</translation></message>
<message><source>σ₀ times the root of the parameter's diagonal element in the inverse normal matrix. It assumes independent residuals, so distortion makes it optimistic.</source>
    <translation>σ₀ mal die Wurzel aus dem Diagonalelement des Parameters in der inversen Normalgleichungsmatrix. Sie setzt unabhängige Restklaffungen voraus und ist bei Netzspannungen zu optimistisch.</translation></message>
<message><source>σ₀: standard deviation of unit weight</source>
    <translation>σ₀: Standardabweichung der Gewichtseinheit</translation></message>
<message><source>√(Σ d² / n), unweighted, over the n passpoints in use. It is a length in the plane, not a value per coordinate. The mean is Σ d / n, and 95 % of the lengths are at most the value in that column.</source>
    <translation>√(Σ d² / n), ungewichtet, über die n verwendeten Passpunkte. Das ist eine Länge in der Ebene, kein Wert je Koordinate. Das Mittel ist Σ d / n, und 95 % der Längen sind höchstens so groß wie der Wert in jener Spalte.</translation></message>
<message><source>√(Σ p·d² / r), with the weights p and the redundancy r: the number of coordinates minus the number of parameters. It is a value per coordinate of weight 1.</source>
    <translation>√(Σ p·d² / r), mit den Gewichten p und der Redundanz r: Anzahl der Koordinaten minus Anzahl der Parameter. Das ist ein Wert je Koordinate vom Gewicht 1.</translation></message>
</context>
</TS>
