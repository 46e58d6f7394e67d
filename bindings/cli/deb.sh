#!/bin/sh
# deb.sh BUILD VERSION: makes a Debian package of what `make deb` has installed below BUILD/deb.
set -e
architecture=$(dpkg --print-architecture)
package=refcarbon_$2_$architecture.deb
cd "$1/deb"
root=debian/refcarbon
strip --strip-unneeded $root/usr/bin/refcarbon $root/usr/lib/lua/5.4/refcarbon.so
gzip -9n $root/usr/share/man/man1/refcarbon.1
mv $root/usr/share/doc/refcarbon/LICENSE $root/usr/share/doc/refcarbon/copyright

install -d -m 755 $root/DEBIAN
echo 'Source: refcarbon' >debian/control
depends=$(dpkg-shlibdeps -O $root/usr/bin/refcarbon 2>/dev/null)
cat >$root/DEBIAN/control <<END
Package: refcarbon
Version: $2
Architecture: $architecture
Maintainer: The refcarbon authors
Installed-Size: $(du -ks $root | cut -f1)
Depends: ${depends#shlibs:Depends=}
Section: science
Priority: optional
Description: the energy sector of a greenhouse gas inventory, by the IPCC's methods
 Computes a country's emissions from its energy statistics, with adjustments in Lua,
 and traces every figure to a file and line.
END
dpkg-deb --root-owner-group --build $root "../$package" >/dev/null
echo "$1/$package"
