"""Which addresses Muster may connect to for a notice, a push, a mailbox or a sign-on provider."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network

NOT_PERMITTED = "its address is private. An administrator can allow it in MUSTER_NOTIFY_ALLOW"
NAT64 = IPv6Network("64:ff9b::/96")
# Some or all versions of Python call these global.
NOT_PUBLIC = tuple(
    map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "64:ff9b:1::/48", "fec0::/10", "3fff::/20"))
)


def permitted(address: str, allowed: Iterable[IPv4Network | IPv6Network]) -> bool:
    ip = _destination(ip_address(address))
    special = ip.is_multicast or ip.is_reserved or any(ip in network for network in NOT_PUBLIC)
    return (ip.is_global and not special) or any(ip in network for network in allowed)


def _destination(ip: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """An IPv6 address that carries an IPv4 one is judged by where it leads."""
    if isinstance(ip, IPv4Address):
        return ip
    if ip in NAT64:
        return IPv4Address(ip.packed[-4:])
    return ip.ipv4_mapped or ip.sixtofour or ip
