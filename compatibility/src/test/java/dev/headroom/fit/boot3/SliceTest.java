package dev.headroom.fit.boot3;

import dev.headroom.fit.UsersOwnTests;
import dev.headroom.service.Service;
import org.springframework.context.annotation.Import;

import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest
@Import(Service.Api.class)
class SliceTest extends UsersOwnTests {}
