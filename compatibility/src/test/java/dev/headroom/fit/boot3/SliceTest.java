package dev.headroom.fit.boot3;

import dev.headroom.fit.UsersOwnTests;
import dev.headroom.service.Service;
import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;
import org.springframework.context.annotation.Import;

@WebMvcTest
@Import(Service.Api.class)
class SliceTest extends UsersOwnTests {}
