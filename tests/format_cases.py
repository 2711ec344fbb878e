"""Small files of every format, all of the same made-up stations and passpoints."""

import numpy as np

from geospline.core.progress import Progress
from geospline.core.raster.ellipsoid import local_axes, to_geocentric

NAMES = ["ALFA", "BRAV", "CHAR"]
LON, LAT = np.array([8.5, -122.25, 175.125]), np.array([47.25, 37.5, -41.75])
VELOCITY = np.array([[19.5, 16.25, 1.5], [-30.75, 12.5, -2.25], [-22.0, 33.5, 0.75]])
SIGMA = np.array([[0.25, 0.5, 1.25], [0.75, 0.25, 1.5], [0.5, 0.75, 2.0]])
CORRELATION = np.array([0.125, -0.25, 0.5])

SOURCE = np.array([[600100.25, 200200.5], [601300.75, 200050.125], [600900.5, 201400.25]])
TARGET = SOURCE + np.array([2_000_000.5, 1_000_000.25])

GLOBK_HEADER = (
    "*  Long.   Lat.        E & N Rate     E & N Adj.    E & N +-  RHO  H Rate  H adj.  +- SITE\n"
    "*  (deg)      (deg)         (mm/yr)      (mm/yr)      (mm/yr)          (mm/yr)\n"
)
GLOBK_ROW = " {lon360:10.5f} {lat:10.5f} {ve} {vn} 7.0 8.0 {se} {sn} {corr} {vu} 9.0 {su} {name}"
MIDAS_ROW = (
    "{name} MIDAS5 2008.2 2018.7 10.4 3190 2968 5171 {ve} {vn} {vu} {se} {sn} {su}"
    + " 0.1" * 9
    + " 1"
)
PBO_HEADER = (
    "PBO Velocity file from made_up.org Reference Frame : NAM14\nFormat Version: 1.1.0\n"
    "*Dot# Name Ref_epoch Ref_jday Ref_X Ref_Y Ref_Z Ref_Nlat Ref_Elong Ref_Up... "
    "dX/dt dY/dt dZ/dt "
    "SXd SYd SZd Rxy Rxz Rzy dN/dt dE/dt dU/dt SNd SEd SUd Rne Rnu Reu first_epoch last_epoch\n"
)
PBO_ROW = (
    " {name} Some_hill 20171129120000 58086.5 1.0 2.0 3.0 {lat} {lon360} 5.0"
    + " 0.1" * 9
    + " {vn} {ve} {vu} {sn} {se} {su} {corr} 0.0 0.0 20030423000000 20171203000000"
)


class Notes:
    """Keeps the warnings and the notes of a `progress`."""

    def __init__(self):
        self.warnings, self.infos = "", ""
        self.progress = Progress(listener=self._add)

    def mention(self, words):
        return words in self.warnings + self.infos

    def _add(self, message, warning):
        if warning:
            self.warnings += f"{message}\n"
        else:
            self.infos += f"{message}\n"


def station_rows(template, unit=1.0):
    """Return a line for each station, with rates and sigmas in `unit` mm/yr."""
    text = ""
    for row, name in enumerate(NAMES):
        values = dict(
            zip(
                ("ve", "vn", "vu", "se", "sn", "su"),
                (np.r_[VELOCITY[row], SIGMA[row]] / unit).tolist(),
            )
        )
        place = {"lon": LON[row], "lon360": LON[row] % 360, "lat": LAT[row]}
        text += template.format(name=name, corr=CORRELATION[row], **place, **values) + "\n"
    return text


def passpoint_rows(template):
    return "".join(
        template.format(name=name, number=row + 11, x=x, y=y, tx=tx, ty=ty) + "\n"
        for row, (name, (x, y), (tx, ty)) in enumerate(zip(NAMES, SOURCE, TARGET))
    )


def local_covariance():
    """Return a full (9, 9) covariance whose blocks hold SIGMA and CORRELATION."""
    correlation = np.kron(np.full((3, 3), 0.1), np.eye(3))
    for row, value in enumerate(CORRELATION):
        correlation[3 * row : 3 * row + 3, 3 * row : 3 * row + 3] = [
            [1, value, 0],
            [value, 1, 0],
            [0, 0, 1],
        ]
    return correlation * np.outer(SIGMA, SIGMA)


def sinex(kind="L COVA"):
    """Return a SINEX file with positions and velocities, and a matrix of this kind or none."""
    axes = local_axes(LON, LAT)
    values = np.hstack([to_geocentric(LON, LAT), np.einsum("nji,nj->ni", axes, VELOCITY) / 1000])
    turn = np.zeros((18, 9))
    for row in range(3):
        turn[6 * row + 3 : 6 * row + 6, 3 * row : 3 * row + 3] = axes[row].T / 1000
    matrix = turn @ local_covariance() @ turn.T + np.diag(([1e-6] * 3 + [0] * 3) * 3)
    sigmas = np.sqrt(np.diag(matrix))
    lines = [
        "%=SNX 2.02 XYZ 20:001:00000 XYZ 00:001:00000 20:001:00000 P 00018 2 S",
        "+SOLUTION/ESTIMATE",
    ]
    for index, value in enumerate(values.ravel()):
        label, unit = ("STA", "m") if index % 6 < 3 else ("VEL", "m/y")
        lines.append(
            f" {index + 1:5d} {label}{'XYZ'[index % 3]}   {NAMES[index // 6]}  A    1 10:001:00000 "
            f"{unit:4s} 2 {value:21.14E} {sigmas[index]:11.5E}"
        )
    lines.append("-SOLUTION/ESTIMATE")
    if kind:
        if "CORR" in kind:
            matrix = matrix / np.outer(sigmas, sigmas) + np.diag(sigmas - 1)
        matrix = np.linalg.inv(matrix) if "INFO" in kind else matrix
        lines.append(f"+SOLUTION/MATRIX_ESTIMATE {kind}")
        for row in range(18):
            first, stop = (0, row + 1) if kind[0] == "L" else (row, 18)
            for column in range(first, stop, 3):
                cells = "".join(
                    f" {value:21.14E}" for value in matrix[row, column : min(column + 3, stop)]
                )
                lines.append(f" {row + 1:5d} {column + 1:5d}{cells}")
        lines.append(f"-SOLUTION/MATRIX_ESTIMATE {kind}")
    return "\n".join([*lines, "%ENDSNX", ""])


def geocentric_rows():
    """Return each station's name, and its position in m and velocity in m/yr as text."""
    rates = np.einsum("nji,nj->ni", local_axes(LON, LAT), VELOCITY) / 1000
    return [
        (name, *(" ".join(f"{value:18.10f}" for value in row) for row in rows))
        for name, *rows in zip(NAMES, to_geocentric(LON, LAT), rates)
    ]


def ssc():
    """Return an SSC file in which a wrong solution follows each station's latest."""
    return "  MADE-UP POSITIONS AT EPOCH 2015.0\n" + "".join(
        f"9990{row}M001 Some Hill 2 GNSS {name} {place} 0.001 0.002 0.003 {dates}\n"
        f"9990{row}M001    {values} .00003 .00004 .00012\n"
        for row, (name, place, rates) in enumerate(geocentric_rows())
        for dates, values in (
            ("2 09:100:00000 00:000:00000", rates),
            ("1 00:000:00000 09:100:00000", "-.1 0.2 0.3"),
        )
    )


def bernese():
    """Return a VEL and a CRD file, in opposite order. The second station has no flag."""
    vel = "TITLE\nNUM  STATION NAME     VX (M/Y)    VY (M/Y)    VZ (M/Y)  FLAG   PLATE\n\n"
    crd = ""
    for row, (name, place, rates) in enumerate(geocentric_rows()):
        vel += f"{row + 1:3}  {name} 9990{row}M001 {rates}    {'A W'[row]}    EURA\n"
        crd = f"{7 - row:3}  {name} 9990{row}M001 {place}    A\n{crd}"
    return vel, "TITLE\nNUM  STATION NAME     X (M)    Y (M)    Z (M)     FLAG\n\n" + crd


def ltop(names, points, kinds=None):
    return "$$PK made up\n; a comment\n" + "".join(
        f"{name:10s}{kind:4s}{'':18s}{x:12.4f}{y:12.4f}    {500.5:10.4f}\n"
        for name, kind, (x, y) in zip(names, kinds or [""] * len(names), points)
    )


VELOCITY_FILES = {
    "globk": GLOBK_HEADER + station_rows(GLOBK_ROW + "*"),
    "globk bare": station_rows(GLOBK_ROW),
    "midas": station_rows(MIDAS_ROW + " {lat} {lon} 100.5", 1000),
    "pbo": PBO_HEADER + station_rows(PBO_ROW, 1000),
    "psvelo": station_rows("{lon} {lat} {ve} {vn} {se} {sn} {corr} {name}"),
    "touching": station_rows("{lon} {lat} {ve} {vn} {vu} {se} {sn} {su} {name}").replace(
        " -2.25", "-2.25"
    ),
    "strain_2d": station_rows("{lon} {lat} {ve} {vn} {vu} {se} {sn} {su} {name}"),
    "sinex": sinex(),
    "table": "name,lon,lat,ve,vn,vu,se,sn,su,corr\n"
    + station_rows("{name},{lon},{lat},{ve},{vn},{vu},{se},{sn},{su},{corr}"),
    "north first": "# Site Lat Long Vn (cm/yr) Ve (cm/yr) Vu (cm/yr) sVn sVe sVu\n"
    + station_rows("{name} {lat} {lon} {vn} {ve} {vu} {sn} {se} {su}", 10),
    "sigmas by place": "lon lat Ve ± Vn ± Vu ± site\n"
    + station_rows("{lon} {lat} {ve} {se} {vn} {sn} {vu} {su} {name}"),
    "remarks": "Site Lon Lat Ve Vn Vu Se Sn Su Source\n deg deg cm/yr\n"
    + station_rows("{name} {lon} {lat} {ve} {vn} {vu} {se} {sn} {su} Survey of 2003", 10),
    "straintool": station_rows("{name} {lon} {lat} {ve} {vn} {se} {sn} {corr} 8.5"),
    "blocks": station_rows("{lon} {lat} {ve} {vn} {se} {sn} {corr} 0 1 {name}")
    + "1.0 2.0 3.0 4.0 0.5 0.6 0.0 0 0 OFF\n",
    "cmm": station_rows("{name} {lat} {lon} {ve} {se} {vn} {sn} {corr} 4 7.5 1994.5").replace(
        "1994.5", "1994.5 s001 I022", 1
    ),
    "plus-minus": "Site Long Lat Ve_res SVe Vn_res SVn Vu Svu Start End\n"
    " deg deg cm/yr cm/yr cm/yr\n"
    + station_rows("{name} {lon} {lat} {ve} ± {se} {vn} ± {sn} {vu} ± {su} 2005.0 - 2016.4", 10),
    "plus-minus in cells": "Site;Lon;Lat;Vn ± σ (m/yr);Ve ± σ (m/yr);Vu (m/yr)\n"
    + station_rows("{name};{lon};{lat};{vn}+/-{sn};{ve} ±{se};{vu}±{su}", 1000).replace(".", ","),
    "plus-minus alone": "Site,Lon,Lat,Ve,se,Vn,sn,Vu,su\n"
    + station_rows("{name},{lon},{lat},{ve},±{se},{vn},± {sn},{vu},±{su}"),
    "row of units": "site;lon;lat;ve;vn;se;sn\n;deg;deg;m/a;m/a;m/a;m/a\n"
    + station_rows("{name};{lon};{lat};{ve};{vn};{se};{sn}", 1000),
    "unit in title": "Velocities in cm/yr, 2010 2020\nsite lon lat ve vn se sn\n"
    + station_rows("{name} {lon} {lat} {ve} {vn} {se} {sn}", 10),
}

PASSPOINT_FILES = {
    "header.csv": "name,source_x,source_y,target_x,target_y\n"
    + passpoint_rows("{name},{x},{y},{tx},{ty}"),
    "bare.txt": passpoint_rows("{x} {y} {tx} {ty}"),
    "named.txt": passpoint_rows("{name}\t{x}\t{y}\t{tx}\t{ty}"),
    "numbered.txt": passpoint_rows("{number} {x} {y} {tx} {ty}"),
    "heights.txt": passpoint_rows("{name} {x} {y} 1.5 {tx} {ty} 2.5"),
    "target first.csv": "E_neu;N_neu;E_alt;N_alt\n" + passpoint_rows("{tx};{ty};{x};{y}"),
    "twice.txt": "Nr x y X Y\n" + passpoint_rows("{number} {x} {y} {tx} {ty}"),
    "systems.csv": "N_LV03,E_LV03,N_LV95,E_LV95\n" + passpoint_rows("{y},{x},{ty},{tx}"),
    "one side.csv": "x,y,target_x,target_y\n" + passpoint_rows("{x},{y},{tx},{ty}"),
    "new.points": '#CRS: PROJCRS["A, B",ID["EPSG",2056]]\n'
    "mapX,mapY,sourceX,sourceY,enable,dX,dY,residual\n"
    + passpoint_rows("{tx},{ty},{x},{y},1,0,0,0"),
    "no crs.points": "#CRS: \nmapX,mapY,pixelX,pixelY,enable\n"
    + passpoint_rows("{tx},{ty},{x},{y},1"),
    "old.points": "mapX\tmapY\tpixelX\tpixelY\n" + passpoint_rows("{tx}\t{ty}\t{x}\t{y}"),
    "bare.points": passpoint_rows("{tx},{ty},{x},{y},1"),
}
